"""Settings for the whole test run: the package's doctests, tests/ and the notebooks."""

import pytest

# Students' copies have unfinished cells, and my_* are a reader's own files.
collect_ignore_glob = ["notebooks/assignments/release", "notebooks/my_*"]


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that is skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"No skips are allowed: {report.longrepr}"
    return report
