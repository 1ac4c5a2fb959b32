import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """The folder of other people's real files, which stay out of this repository."""
    folder = os.environ.get("FEPOST_SAMPLES")
    if not folder or not (Path(folder) / "exports").is_dir():
        pytest.skip("FEPOST_SAMPLES does not name the folder of real exports")
    return Path(folder)
