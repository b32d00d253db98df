"""The product as `start` runs it, from an empty data folder, in the machine's own browser."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass

import pytest
from playwright.sync_api import sync_playwright

from inventory.locations import RESOURCES
from tests.browser.visitor import Visitor

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
LAPTOP = {"width": 1366, "height": 768}


@dataclass
class Site:
    address: str
    first_link: str
    cookies: dict | None = None


@pytest.fixture(scope="package")
def browser(find_program):
    path = find_program("Chromium, Chrome or Edge", *BROWSERS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory, request):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, RESOURCES / "manage.py", "start", "--port", "0", "--no-browser"]
    environment = os.environ | {"PADDYLEDGER_DATA_DIR": str(folder / "data")}
    environment |= getattr(request.module, "ENVIRONMENT", {})
    log = folder / "errors.txt"
    with (
        log.open("w") as errors,
        subprocess.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            links = (re.search(r"(http://\S+)/join/\S+", line) for line in server.stdout)
            link = next(filter(None, links), None)
            assert link, log.read_text()
            yield Site(link[1], link[0])
        finally:
            server.terminate()
    assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture
def open_browser(browser, site):
    """Opens a window in which no script may fail, and nothing may load from another site."""
    contexts, faults = [], []

    def open_one(cookies=None):
        context = browser.new_context(viewport=LAPTOP, base_url=site.address, storage_state=cookies)
        contexts.append(context)
        context.set_default_timeout(20_000)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.on("weberror", lambda error: faults.append(error.error))
        context.on(
            "request", lambda sent: sent.url.startswith(site.address) or faults.append(sent.url)
        )
        return Visitor(context.new_page())

    yield open_one
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def user(open_browser, site):
    """The first account, signed in."""
    visitor = open_browser(site.cookies)
    if site.cookies is None:
        visitor.join(site.first_link, "lead")
        site.cookies = visitor.page.context.storage_state()
    visitor.page.goto("/")
    return visitor
