"""Installations in new environments outside the checkout, made from its last commit."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.chromium import chromium
from tests.api.uploads import assert_knee_is_right, knee_bends
from tests.browser.visits import Visit

CHECKOUT = Path(__file__).parents[2]
RECIPE = (CHECKOUT / "Dockerfile").read_text()

pytestmark = pytest.mark.slow


@contextmanager
def serving(venv, command):
    """Yields the server's address, and the environment that it runs in."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"PATH": f"{venv}/bin", "SMOCAP_DATA_DIR": f"{venv}/data", "SMOCAP_PORT": "0"}
    with subprocess.Popen(
        command, cwd=venv, env=environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server.stdout.readline().split()[-1], environment
        finally:
            server.terminate()


def assert_solves_in_the_browser(url):
    with chromium() as browser:
        tab = Visit(browser, url)
        tab.open().wait_for_selector("#hero[data-drawn]")
        tab.choose(("knee.trc", knee_bends()))
        expect(tab.page.locator("#solve-here")).to_be_enabled()
        tab.page.click("#solve-here")
        tab.studio()
        assert_knee_is_right(tab.downloaded_files()["knee.csv"])
        tab.close()


def test_the_commands_of_the_dockerfile_build_a_wheel_that_serves(tmp_path):
    source, venv = tmp_path / "source", tmp_path / "venv"
    subprocess.run(["git", "clone", "--quiet", CHECKOUT, source], check=True)
    for step in re.findall(r"^RUN (.*(?:pip|venv).*)$", RECIPE, re.MULTILINE):
        moved = step.replace("/opt/smocap", str(venv)).replace("/wheels", f"{tmp_path}/wheels")
        subprocess.run(re.sub("^python", sys.executable, moved), shell=True, cwd=source, check=True)
    health_check, start = map(json.loads, re.findall(r"CMD (\[.*\])", RECIPE))
    with serving(venv, start) as (url, environment):
        assert_solves_in_the_browser(url)
        port = url.rstrip("/").rpartition(":")[2]
        subprocess.run(health_check, env=environment | {"SMOCAP_PORT": port}, check=True)
    (names,) = venv.glob("lib/*/site-packages/smocap-*/top_level.txt")
    assert all(name.startswith("smocap") for name in names.read_text().split())


def test_a_git_url_installs_a_site_that_serves(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path], check=True)
    subprocess.run(
        [tmp_path / "bin/pip", "install", "--quiet", f"git+{CHECKOUT.as_uri()}"], check=True
    )
    with serving(tmp_path, ["smocap", "serve"]) as (url, _):
        assert_solves_in_the_browser(url)
