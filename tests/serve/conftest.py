"""Each test has a folder of its own, and a server of its own on a free port of the loopback address."""

import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from mpereport.report.pdf.engines import find_browser
from mpereport.serve.app import Server
from mpereport.serve.folder import Folder
from tests.serve.driving import Client
from tests.support import EXAMPLES

PATIENCE_MS = 60_000


@pytest.fixture
def folder(tmp_path):
    served = tmp_path / "served"
    for name in ("lab", "tables"):
        shutil.copytree(EXAMPLES / name, served / name)
    shutil.copy(EXAMPLES / "01-one-radio.yaml", served / "sensor.yaml")
    for revision in "ab":
        shutil.copy(EXAMPLES / f"04-gateway-rev-{revision}.yaml", served / f"gateway-{revision}.yaml")
    return served


@pytest.fixture
def server(folder):
    server = Server(Folder(folder))
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    yield server
    server.stop()
    thread.join()


@pytest.fixture
def client(server):
    return Client(server.address)


@pytest.fixture(scope="module")
def browser():
    if not (program := find_browser()):
        pytest.skip("needs Edge, Chrome or Chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        # No name is resolved, so that neither the browser nor a fault in the page can reach the network.
        flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        yield browser
        browser.close()


@pytest.fixture
def page(browser, server):
    """Opens the first screen. The test fails if the page has a fault, or gets anything from another server."""
    context = browser.new_context(viewport={"width": 1440, "height": 900})
    context.set_default_timeout(PATIENCE_MS)
    page, faults, origin = context.new_page(), [], server.address.partition("?")[0]
    page.on("pageerror", lambda error: error.name == "Refusal" or faults.append(error))
    page.on("response", lambda answer: (answer.status < 500 and answer.url.startswith(origin)) or faults.append(answer))
    page.goto(server.address)
    expect(page.get_by_role("button", name="sensor.yaml")).to_be_visible()
    yield page
    context.close()
    assert faults == []
