"""Every chapter in JupyterLab: it runs without a complaint, and a lab follows its slider."""

import json

import pytest

from tests.browser import jupyter
from tests.browser.chapters import CHAPTERS, assert_alive


@pytest.fixture(scope="module")
def kernel(server):
    """One for all the chapters, which saves starting Python each time. The app gives each a fresh one."""
    return json.load(server.send("POST", "/api/kernels", {}))


@pytest.fixture(scope="module")
def page(browser, server):
    page = browser.new_page(viewport={"width": 1366, "height": 900})
    page.set_default_timeout(60_000)
    page.goto(f"{server.address}/lab?token={server.token}")
    return page


@pytest.mark.parametrize("name", CHAPTERS)
def test_in_jupyterlab(page, server, kernel, name):
    server.send("POST", "/api/sessions", {"path": f"{name}.ipynb", "type": "notebook", "kernel": kernel})
    page.locator(".jp-DirListing-item", has_text=f"{name}.ipynb").dblclick()
    page.locator(".jp-Notebook").wait_for()
    jupyter.run_all_cells(page)
    assert_alive(page, name)
    page.locator("#jp-main-dock-panel .lm-TabBar-tab", has_text=name).locator(".lm-TabBar-tabCloseIcon").click()
    page.get_by_role("button", name="Discard").click()
    page.locator(".jp-Notebook").wait_for(state="detached")
