import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from pipelines.cli import main
from tests.support.awkward_plant import publish, write_plant

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def plant(tmp_path_factory):
    """A warehouse with two runs."""
    folder = tmp_path_factory.mktemp("plant")
    publish(write_plant(folder / "input"), folder / "fleet.duckdb", "2024-12-31")
    return publish(folder / "input", folder / "fleet.duckdb")


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("RBI_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("There is no Chromium on PATH.")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(browser, tmp_path):
    """Writes a warehouse's report and opens it. Any console error or network request then fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 800}, offline=True)
    problems = []

    def opened(warehouse, *options):
        out = tmp_path / "report.html"
        assert main(["report", "--warehouse", str(warehouse), "--out", str(out), *options]) == 0
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda request: request.url == out.as_uri() or problems.append(request.url))
        page.goto(out.as_uri())
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")
        return page

    yield opened
    context.close()
    assert problems == []
