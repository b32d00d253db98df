from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from inventory.accounts import invitations
from inventory.accounts.models import Invitation, User
from tests.web.pages import text

pytestmark = pytest.mark.django_db


def join(link, name="first", client=None):
    form = {
        "name": name,
        "username": name,
        "password1": "quiet green field",
        "password2": "quiet green field",
    }
    return (client or Client()).post(link, form)


def test_the_first_link_works_once():
    link = invitations.first_account_path()
    assert join(link).status_code == 302
    assert join(link, "second").status_code == 404
    assert list(User.objects.values_list("username", "is_superuser")) == [("first", True)]
    assert invitations.first_account_path() is None


def test_a_new_start_replaces_the_link():
    old = invitations.first_account_path()
    invitations.first_account_path()
    assert join(old).status_code == 404


def test_a_refused_form_does_not_use_up_the_link():
    link = invitations.first_account_path()
    assert join(link, "no spaces allowed").status_code == 200
    assert join(link).status_code == 302


def test_a_lead_invites_and_adds_a_colleague(inventory, client_of, lead):
    link = client_of(lead).post(inventory.url("invite")).context["link"]
    colleague = Client()
    join(link, "colleague", colleague)
    assert colleague.get(inventory.url("overview")).status_code == 404
    client_of(lead).post(inventory.url("members"), {"username": "Colleague", "role": "reviewer"})
    assert "Your role: Reviewer" in text(colleague.get(inventory.url("overview")))
    assert not User.objects.get(username="colleague").is_superuser


def test_an_old_link_has_expired(lead):
    link = invitations.invite(by=lead)
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert join(link).status_code == 404


def test_the_last_lead_cannot_leave(inventory, client_of, lead):
    response = client_of(lead).post(inventory.url("members"), {"username": "lead", "role": ""})
    assert "An inventory needs a lead" in text(response)
    assert inventory.role_of(lead) == "lead"


def test_signing_in_forgives_the_case_of_the_username(client):
    join(invitations.first_account_path())
    assert "wrong" in text(client.post("/sign-in/", {"username": "first", "password": "other"}))
    assert (
        client.post("/sign-in/", {"username": "FIRST", "password": "quiet green field"}).url == "/"
    )
