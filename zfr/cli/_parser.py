"""The commands and their options. The book's page of commands is generated from this."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from zfr import InputError, __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def _parse_optional(self, text: str) -> Any:
        # A value such as "-40 C lot" or "-1e3" is no option.
        return None if text[1:2].isdigit() else super()._parse_optional(text)


def _declare() -> tuple[argparse.ArgumentParser, dict[str, Any]]:
    top = _Parser(prog="zfr", description="Zero-Failure Reliability: the book and its statistics.")
    top.add_argument("--version", action="version", version=f"zfr {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str, **settings: Any) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=text, description=text, allow_abbrev=False, **settings
        )

    build = command("build", "Check the ledger and the notebooks, then build the site.")
    build.add_argument("--out", type=Path, metavar="DIR", help="the site's folder (_build/html)")
    build.add_argument("--pdf", action="store_true", help="add the book as a PDF; needs Chromium")

    verify = command("verify", "Recompute every printed result. Exit 1 on an unexplained mismatch.")
    verify.add_argument("paper", nargs="?", metavar="PAPER", help="one paper's key, such as bai")
    verify.add_argument("--json", action="store_true", help="print the rows as JSON")

    lab = command("lab", "Open the notebooks in JupyterLab, which gets any further options.")
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="DIR",
        help="work on a copy here, never overwritten (outside a checkout: zfr-notebooks)",
    )
    lab.add_argument("--port", help="the port for JupyterLab")
    lab.add_argument("--ip", help="the address for JupyterLab")

    report = command("report", "Write a report on your own data, as one HTML file.", add_help=False)
    report.add_argument("kind", nargs="?", metavar="KIND", help="the kind of report")
    report.add_argument("file", nargs="?", metavar="FILE", help="a CSV, TSV, text or XLSX file")
    report.add_argument("-h", "--help", action="store_true", help="show the kinds' parameters")
    report.add_argument(
        "-p",
        dest="parameters",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter",
    )
    report.add_argument("--out", type=Path, metavar="X.html", help="the report (FILE-KIND.html)")
    report.add_argument("--json", action="store_true", help="also print the results as JSON")

    refresh = command("refresh", "Run the notebooks of a checkout and store their outputs.")
    refresh.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="only these")

    benchmark = command("benchmark", "Time zfr beside other libraries, and print the ratios.")
    benchmark.add_argument("--quick", action="store_true", help="leave out the builds of the book")
    return top, dict(commands.choices)


def parser() -> argparse.ArgumentParser:
    """The parser of the whole command line."""
    return _declare()[0]


def subparsers() -> dict[str, argparse.ArgumentParser]:
    """Each command's own parser."""
    return _declare()[1]
