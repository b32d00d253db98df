import hashlib
from functools import lru_cache

from django.db import models
from django.utils import timezone

from inventory.accounts.models import User
from inventory.ledger.models import Inventory, Permanent
from inventory.ledger.vocabulary import Method
from inventory.runs.engine import Result, route_name
from inventory.runs.frozen import thaw


class DamagedRun(Exception):
    """The stored bytes are not the ones that were written."""


class Run(Permanent):
    """One calculation, frozen with everything that it used."""

    inventory = models.ForeignKey(Inventory, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    by_name = models.TextField()
    at = models.DateTimeField(default=timezone.now)
    # Set for a comparison, which uses this method everywhere in place of the inventory's choices.
    method = models.CharField(max_length=30, choices=Method, blank=True)
    # The inventory's revision whose inputs were used.
    revision = models.PositiveIntegerField()
    program_version = models.CharField(max_length=30)
    # For lists: {"methods": [...], "years": {"1995": kt CH4 or null}, "warnings": count}.
    summary = models.JSONField()
    checksum = models.CharField(max_length=64)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["inventory", "number"], name="one_run_a_number")
        ]

    def __str__(self) -> str:
        return f"Run {self.number}"

    @property
    def result(self) -> Result:
        return _result(self.pk, self.checksum)

    @property
    def is_out_of_date(self) -> bool:
        return self.revision != self.inventory.revision

    @property
    def method_text(self) -> str:
        return ", ".join(map(route_name, self.summary["methods"]))

    @property
    def last_year(self) -> tuple[str, float | None]:
        """The last year that has a number, if any has."""
        years = self.summary["years"]
        year = max(years, key=lambda year: (years[year] is not None, year))
        return year, years[year]


class RunContent(Permanent):
    """Kept apart, so that a list of runs does not read them."""

    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.run)


@lru_cache(maxsize=4)
def _result(pk: int, checksum: str) -> Result:
    content = bytes(RunContent.objects.get(pk=pk).content)
    if hashlib.sha256(content).hexdigest() != checksum:
        raise DamagedRun(f"The stored run {pk} does not match its checksum")
    return thaw(content)
