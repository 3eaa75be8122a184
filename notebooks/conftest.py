"""Makes nbval strict: it runs on this Python, and no cell escapes the comparison."""

import pytest


def pytest_configure(config):
    if hasattr(config.option, "nbval_current_env") and not config.option.nbval_kernel_name:
        config.option.nbval_current_env = True


def pytest_runtest_setup(item):
    # nbval passes a cell that was stored without being run, whatever it now shows.
    cell = getattr(item, "cell", None)
    if cell is not None and cell.source.strip() and cell.execution_count is None:
        pytest.fail("this cell is stored without outputs: run zfr refresh", pytrace=False)
