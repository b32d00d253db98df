"""Reviewers raise findings, compilers answer, reviewers close."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from inventory.accounts.models import User
from inventory.ledger.journal import WRITERS, changing
from inventory.ledger.models import Inventory, Role
from inventory.quality.models import Query, QueryState, Remark

# In a small agency the lead is the only reviewer that there is.
RAISERS = (Role.REVIEWER, Role.LEAD)


def raise_query(*, inventory: Inventory, query: Query, text: str, by: User) -> None:
    with changing(inventory, by, _("Raised a finding"), roles=RAISERS) as journal:
        query.number, query.raised_by = inventory.queries.count() + 1, by
        journal.save(query)
        journal.save(Remark(query=query, state=QueryState.OPEN, text=text))


def next_states(query: Query, by: User, role: str) -> list[QueryState]:
    """The states to which this person may move it."""
    found = [QueryState.ANSWERED] if role in WRITERS and query.state != QueryState.CLOSED else []
    if role == Role.REVIEWER or (role == Role.LEAD and query.raised_by == by):
        found += (
            [QueryState.OPEN]
            if query.state == QueryState.CLOSED
            else [QueryState.CLOSED, QueryState.OPEN]
        )
    return found


def reply(*, query: Query, state: str, text: str, by: User, seen: str | None = None) -> None:
    actions = {"answered": _("Answered a finding"), "closed": _("Closed a finding")}
    with changing(
        query.inventory, by, actions.get(state, _("Asked again about a finding")), roles=Role.values
    ) as journal:
        journal.stored(query, seen)
        if state not in next_states(query, by, journal.inventory.role_of(by)):
            raise PermissionDenied
        query.state = state
        journal.save(query)
        journal.save(Remark(query=query, state=state, text=text))
