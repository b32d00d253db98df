import math
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from inventory.imports.commands import FileCommand, one_of
from inventory.imports.table import read_strata
from inventory.ledger.display import fixed
from inventory.ledger.vocabulary import Edition, Gwp, IpccRegion, Method
from inventory.reports.workbook import workbook_bytes
from inventory.reports.workbook.cover import cover_of_file
from inventory.runs.engine import Result
from inventory.runs.from_file import calculate_table
from inventory.runs.methods.work import Settings
from inventory.runs.totals import totals_by
from inventory.spreadsheets.files import read_path
from inventory.spreadsheets.problems import refusal

PRINTED_STRATA = 200


class Command(FileCommand):
    help = "Calculate methane from a strata table."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--method", required=True, type=one_of(Method.values), help=", ".join(Method.values)
        )
        parser.add_argument(
            "--ipcc-region",
            type=one_of(IpccRegion.values),
            default=Settings.ipcc_region,
            metavar="NAME",
            help=f"for the 2019 defaults: {', '.join(IpccRegion.values)}",
        )
        parser.add_argument(
            "--scaling",
            type=one_of(Edition.values, "ipcc"),
            default=Settings.scaling,
            metavar="EDITION",
            help="whose water factors the model takes: 1996 (default), 2006 or 2019",
        )
        parser.add_argument(
            "--gwp",
            type=one_of(Gwp.values),
            default=Settings.gwp,
            help=f"{', '.join(Gwp.values)} (default {Settings.gwp})",
        )
        parser.add_argument(
            "--xlsx", type=Path, metavar="OUT", help="write the calculation workbook"
        )

    def run(self, options: dict[str, Any]) -> None:
        path = options["file"]
        table = read_strata(
            read_path(path),
            self.choices(options),
        )
        settings = Settings(
            options["method"], options["ipcc_region"], options["scaling"], options["gwp"]
        )
        result = calculate_table(table, settings, path.name)
        if options["xlsx"]:
            _write(options["xlsx"], workbook_bytes(result, cover_of_file(path.name)), path)
        self.warn(result.warnings)
        if options["json"]:
            self.print_json(_as_json(result))
        else:
            self._print(result)

    def _print(self, result: Result) -> None:
        self.stdout.write(f"{Method(result.settings.method).label}\n\n")
        if result.strata.size <= PRINTED_STRATA:
            texts, numbers = (
                ("row", "year", "region", "season", "water_regime"),
                ("area_ha", "ef_g_m2", "ch4_kt"),
            )
            rows = [
                [str(row.get(name, "")) for name in texts]
                + [row.get("notation_key") or fixed(row.get(name)) for name in numbers]
                for row in map(result.strata.row, range(result.strata.size))
            ]
            head = [
                "Row",
                "Year",
                "Region",
                "Season",
                "Water regime",
                "Area (ha)",
                "EF (g/m2)",
                "CH4 (kt)",
            ]
            self.print_table([head, *rows], len(texts))
            self.stdout.write()
        years = [
            [str(year)]
            + [
                total.notation_keys if v is None else fixed(v)
                for v in (total.area_ha, total.ch4_kt, total.co2e_kt)
            ]
            for year, total in totals_by(result, "year").items()
        ]
        self.print_table(
            [["Year", "Area (ha)", "CH4 (kt)", f"CO2-eq (kt, {result.settings.gwp})"], *years], 1
        )


def _as_json(result: Result) -> dict[str, Any]:
    columns = [
        result.strata.columns[name].tolist()
        for name in ("row", "ef_g_m2", "ch4_kt", "notation_key")
    ]
    return {
        "method": result.settings.method,
        "years": {
            str(year): {"area_ha": total.area_ha, "ch4_kt": total.ch4_kt, "co2e_kt": total.co2e_kt}
            | ({"notation_keys": total.notation_keys.split(", ")} if total.notation_keys else {})
            for year, total in totals_by(result, "year").items()
        },
        "rows": [
            {"row": row, "ef_g_m2": None if math.isnan(ef) else ef, "ch4_kt": None if key else ch4}
            | ({"notation_key": key} if key else {})
            for row, ef, ch4, key in zip(*columns, strict=True)
        ],
    }


def _write(path: Path, content: bytes, source: Path) -> None:
    try:
        if path.exists() and path.samefile(source):
            raise refusal(
                "This is the input file. Choose another name to write to.", place=str(path)
            )
        path.write_bytes(content)
    except OSError as error:
        message = f"The file cannot be written: {error.strerror}. If it is open in Excel, close it."
        raise refusal(message, place=str(path)) from None
