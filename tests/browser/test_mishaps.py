"""When the browser or the network lets the visitor down."""

import pytest
from playwright.sync_api import expect

from tests.api.uploads import knee_bends
from tests.browser.visits import count_of

NO_WEBGL = """
const plain = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
  return kind.startsWith("webgl") ? null : plain.call(this, kind, ...rest);
};
"""


def forgive_failed_downloads(tab):
    tab.errors[:] = [error for error in tab.errors if "Failed to load resource" not in error]


def test_without_webgl_there_is_a_sketch_and_a_reason(visit):
    tab = visit(python=False)
    tab.context.add_init_script(NO_WEBGL)
    page = tab.open_clip("clip=walk")
    expect(page.locator("#studio .no-webgl")).to_contain_text("graphics acceleration")
    assert count_of(tab.pixels("#studio-stage"), "marker") > 100


@pytest.mark.parametrize("asset", ["bones.smocap", "mujoco.wasm.gz", "walk.smocap"])
def test_a_failed_download_can_be_tried_again(visit, asset):
    tab = visit(python=False)
    tab.context.route(f"**/{asset}", lambda route: route.abort())
    page = tab.open("studio/#clip=walk")
    expect(page.get_by_role("alert")).to_contain_text("could not be downloaded")
    tab.context.unroute(f"**/{asset}")
    page.get_by_role("button", name="Try again").click()
    tab.studio()
    assert count_of(tab.pixels("#studio-stage"), "bone") > 2000
    forgive_failed_downloads(tab)


def test_without_python_the_server_is_the_way_on(visit):
    tab = visit(python=False)
    tab.context.route("**/pyodide/*.whl", lambda route: route.abort())
    page = tab.open()
    tab.choose(("knee.trc", knee_bends()))
    expect(page.locator("#tray")).to_contain_text("Python could not be downloaded")
    page.click("#solve-there")
    tab.studio()
    assert tab.number("#studio-facts dd", 2) == 20
    forgive_failed_downloads(tab)
