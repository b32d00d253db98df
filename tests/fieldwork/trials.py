"""Made-up trials whose totals are known: 10 mg/m2/h for 100 days is 24 g/m2."""

import datetime

from inventory.fieldwork import adoption, services
from inventory.fieldwork.files.saving import plan_for
from inventory.fieldwork.measured import Dataset
from inventory.fieldwork.models import Crop, Proposal, Study, Treatment
from inventory.fieldwork.totals import cases_of
from inventory.imports import uploads
from inventory.imports.choices import Choices

START = datetime.date(2020, 6, 1)
TWICE_A_WEEK = [*sorted({*range(0, 100, 7), *range(3, 100, 7)}), 100]
# 1 ppm is 0.655742 mg/m3 at 25 C and 101.325 kPa, where a mole is 24.4654 litres.
PPM_PER_MG_M3 = 24.4654 / 16.043


def concentrations(plots, days=TWICE_A_WEEK):
    """A laboratory's table. `plots` has the steady flux of each plot."""
    rows = [
        f"{START + datetime.timedelta(day)},{plot},{minute},25,50,"
        f"{2 + flux * minute / 60 / 0.5 * PPM_PER_MG_M3:.6f}\n"
        for day in days
        for plot, flux in plots.items()
        for minute in (0, 10, 20, 30)
    ]
    return "Date,Plot,Time (min),Chamber temp (°C),Height (cm),CH4 (ppm)\n" + "".join(rows)


def fluxes(*plots, days=TWICE_A_WEEK, start=START):
    """Each plot is a dict of its columns. A flux may be a function of the day."""
    names = list(dict.fromkeys(name for plot in plots for name in plot))
    rows = [
        [start + datetime.timedelta(day)]
        + [value(day) if callable(value := plot.get(name, "")) else value for name in names]
        for day in days
        for plot in plots
    ]
    header = ["date", *("flux_mg_m2_h" if name == "flux" else name for name in names)]
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


def replicates(treatment, *values):
    return [{"treatment": treatment, "plot": n, "flux": flux} for n, flux in enumerate(values, 1)]


class Trial:
    def __init__(self, inventory, by, name="Trial", **site):
        self.inventory, self.by, self.study = inventory, by, Study(name=name, **site)
        services.save_study(inventory=inventory, study=self.study, by=by)
        self.crop = self.season(START)

    def season(self, start, **record):
        dates = {"transplanted": str(start), "harvested": str(start + datetime.timedelta(100))}
        crop = Crop(study=self.study, name=str(start.year), **dates, **record)
        services.save_crop(crop=crop, by=self.by)
        return crop

    def treatment(self, name, regime="continuous", pre_season="dry_under_180", **more):
        treatment = Treatment(
            study=self.study, name=name, water_regime=regime, pre_season=pre_season, **more
        )
        services.save_treatment(treatment=treatment, by=self.by)
        return self

    def upload(self, content, **choices):
        content = content if isinstance(content, bytes) else content.encode()
        upload = uploads.receive(
            inventory=self.inventory,
            name="lab.csv",
            content=content,
            by=self.by,
            quantity="chambers",
        )
        plan = plan_for(self.study, upload.name, content, Choices(**choices))
        uploads.confirm(upload, plan, seen=uploads.preview(upload, plan).version, reason="Test")
        return self

    def cases(self):
        return cases_of(Dataset(self.study))

    def propose(self, parameter, cases=None, adjust=False, note="Test", **scope):
        proposal = Proposal(inventory=self.inventory, parameter=parameter, note=note, **scope)
        keys = [case.key for case in cases or self.cases()]
        adoption.propose(
            inventory=self.inventory, proposal=proposal, keys=keys, adjust=adjust, by=self.by
        )
        return proposal

    def adopt(self, *args, **kwargs):
        proposal = self.propose(*args, **kwargs)
        adoption.decide(proposal=proposal, accept=True, by=self.by, reason="Test")
        return proposal
