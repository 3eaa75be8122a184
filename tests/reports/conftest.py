import shlex

import pytest
from helpers import lines

from zfr.reports import analyse


@pytest.fixture
def run(tmp_path):
    """The analysis for "KIND name=value ...", on a file whose rows have " | " between them."""

    def analysed(command, rows=None):
        kind, *pairs = shlex.split(command)
        path = rows
        if isinstance(rows, str):
            (path := tmp_path / "data.csv").write_text(lines(rows), encoding="utf-8")
        return analyse(kind, path and str(path), dict(pair.split("=", 1) for pair in pairs))

    return analysed
