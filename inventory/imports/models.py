from django.db import models
from django.utils import timezone

from inventory.accounts.models import User
from inventory.ledger.models import Inventory


class Upload(models.Model):
    """A file that waits between its preview and its confirmation. It is no part of the data."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="uploads")
    by = models.ForeignKey(User, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
