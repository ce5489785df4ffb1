import pytest

from tests.api.commands import write
from tests.api.uploads import knee_bends


@pytest.fixture
def trial(tmp_path):
    return write(tmp_path / "knee.trc", knee_bends())


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"
