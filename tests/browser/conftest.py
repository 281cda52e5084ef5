import pytest

from .lab import CHROMIUM, jupyterlab


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH, so the browser tests were skipped")
    with jupyterlab(tmp_path_factory.mktemp("lab")) as open_notebook:
        yield open_notebook
