"""Every chapter in JupyterLab: it runs without a complaint, and a lab follows its slider."""

import json

import pytest
from jupyter_client import BlockingKernelClient
from playwright.sync_api import expect

from tests.browser import jupyter
from tests.browser.chapters import CHAPTERS, assert_alive, press_on_slider


@pytest.fixture(scope="module")
def kernel(server):
    """One for all the chapters, which saves starting Python each time. The app gives each a fresh one."""
    kernel = json.load(server.send("POST", "/api/kernels", {}))
    for name in CHAPTERS:
        server.send(
            "POST", "/api/sessions", {"path": f"{name}.ipynb", "name": name, "type": "notebook", "kernel": kernel}
        )
    return kernel


@pytest.fixture(autouse=True)
def no_widgets_are_left_over(server, kernel):
    """A notebook that opens is sent every widget of its kernel."""
    yield
    client = BlockingKernelClient()
    client.load_connection_file(server.course.parent / f"JUPYTER_RUNTIME_DIR/kernel-{kernel['id']}.json")
    client.execute("__import__('ipywidgets').Widget.close_all()", reply=True, timeout=60)
    client.shell_channel.close()


@pytest.fixture(scope="module")
def page(browser, server, kernel):
    page = browser.new_page(viewport={"width": 1366, "height": 900})
    page.set_default_timeout(60_000)
    page.goto(f"{server.address}/lab?token={server.token}")
    return page


def slide_save_reset_and_open(page, file):
    lab = page.locator(".wb-lab", has_text="Where does this mixture have two phases")
    numbers = lab.locator(".wb-numbers")
    expect(numbers).to_contain_text("268.02 K")
    press_on_slider(lab, "Home")
    expect(numbers).to_contain_text("235.14 K")
    lab.get_by_role("button", name="Save / open").click()
    with page.expect_download() as download:
        lab.get_by_text("Save this lab").click()
    download.value.save_as(file)
    lab.get_by_role("button", name="Reset").click()
    expect(numbers).to_contain_text("268.02 K")
    with page.expect_file_chooser() as chooser:
        lab.get_by_role("button", name="Open a file").click()
    chooser.value.set_files(file)
    expect(numbers).to_contain_text("235.14 K")


@pytest.fixture(params=CHAPTERS)
def name(request, page):
    """That of the chapter which is open. It is closed even after a failure, so that the next has a clean page."""
    page.locator(".jp-DirListing-item", has_text=f"{request.param}.ipynb").dblclick()
    page.locator(".jp-Notebook").wait_for()
    yield request.param
    tab = page.locator("#jp-main-dock-panel .lm-TabBar-tab", has_text=request.param)
    tab.locator(".lm-TabBar-tabCloseIcon").click()
    page.locator(".jp-Dialog").get_by_role("button", name="Discard").click()
    page.locator(".jp-Notebook").wait_for(state="detached")


def test_in_jupyterlab(page, name, tmp_path):
    jupyter.run_all_cells(page)
    if name.startswith("10"):
        slide_save_reset_and_open(page, tmp_path / "gas.json")
    assert_alive(page, name)
