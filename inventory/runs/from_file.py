"""Calculating a strata table that is not part of any inventory."""

import numpy as np

from inventory.imports.table import StrataTable
from inventory.ledger.quantities import QUANTITIES
from inventory.runs.engine import Result, calculate
from inventory.runs.findings import Findings
from inventory.runs.methods.work import Settings
from inventory.runs.strata import NO_ORIGIN, Origin, Strata


def calculate_table(table: StrataTable, settings: Settings, file_name: str = "") -> Result:
    strata, everywhere = Strata(len(table.rows)), slice(None)
    strata.columns["row"] = table.rows.index.to_numpy() + 1
    strata.columns["year"] = table.rows["year"].to_numpy()
    strata.put("method", everywhere, settings.method)
    codes, citations = table.rows["source"].factorize()
    origins = strata.register(Origin("file", text or file_name) for text in citations)[codes]
    for name in table.rows.columns.drop(["year", "source"]):
        values = table.rows[name].to_numpy()
        if name in QUANTITIES:
            stated = ~np.isnan(values) | (name == "area_ha")
            strata.put(name, everywhere, values, np.where(stated, origins, NO_ORIGIN))
        else:
            strata.put(name, everywhere, values.astype(object))
    findings = Findings(strata, table.layout)
    findings.warnings += table.warnings
    return calculate(strata, settings, findings)
