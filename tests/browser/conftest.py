import pytest

from benchmarks.chromium import chromium
from tests.api.servers import running_server
from tests.browser.visits import Visit


# Not for the whole session: Playwright's event loop would be in the way of other tests' own.
@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("site") / "data") as server:
        yield server


@pytest.fixture
def visit(browser, server):
    """Opens a fresh browser profile, which must end with no error and no foreign request."""
    visits = []

    def visit(root=server.url, **options):
        visits.append(Visit(browser, root, **options))
        return visits[-1]

    yield visit
    for each in visits:
        each.close()
