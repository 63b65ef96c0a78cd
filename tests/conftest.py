import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder named by REBARBRIDGE_CORPUS, with corpus/ifc, reference/ and audit.py. It is not ours to publish."""
    folder = os.environ.get("REBARBRIDGE_CORPUS")
    if not folder:
        pytest.skip("REBARBRIDGE_CORPUS is not set")
    if not Path(folder).is_dir():
        pytest.fail(f"REBARBRIDGE_CORPUS names {folder}, which is not a folder")
    return Path(folder).resolve()
