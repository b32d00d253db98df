from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from inventory.home import backups
from inventory.imports.commands import ReportingCommand


class Command(ReportingCommand):
    help = "Write the database and the uploaded files into one file. The app may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file",
            type=Path,
            nargs="?",
            help="a new file or a folder; by default backups/ in the data folder",
        )

    def run(self, options: dict[str, Any]) -> None:
        usual = backups.default_path()
        path = options["file"] or usual
        backups.back_up(path := path / usual.name if path.is_dir() else path)
        self.stdout.write(f"Backed up to {path}")
