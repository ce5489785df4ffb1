import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which are not ours to ship."""
    folder = os.environ.get("SMOCAP_DATA")
    if not folder:
        pytest.skip("SMOCAP_DATA is unset, so the real recordings are not available")
    return Path(folder).resolve()
