"""``leslie analyze``: summarise the model in a file."""

import argparse
import math
import sys
import warnings
from pathlib import Path

from .. import examples
from ..report.births import with_births
from ..report.sections import visible
from ..report.summary import Summary
from ..report.text import as_text
from ..tables.headings import MEANINGS
from ..tables.options import Options
from ..tables.reader import Reading, read
from ..theory.models.errors import ModelError, ModelWarning
from ..theory.models.leslie import Leslie
from ..theory.models.model import defining_rates
from ..theory.models.stages import MatrixModel
from . import Subparsers

_FILE_OPTIONS = "census", "births", "sheet", "decimal", "encoding", "cells", "columns"


def add_parser(commands: Subparsers) -> None:
    """Describe the subcommand."""
    summary = "summarise a matrix, a table of rates or a life table"
    parser = commands.add_parser("analyze", help=summary, description=summary, allow_abbrev=False)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help="a CSV, TSV, text or .xlsx file")
    source.add_argument(
        "--example", choices=examples.names(), metavar="NAME", help="one of: %(choices)s"
    )
    add = parser.add_argument
    add("--json", action="store_true", help="print JSON instead of text")
    add("--report", type=Path, metavar="OUT.html", help="also write a page with figures")
    add("--time-step", type=_years, metavar="YEARS", help="the length of a step: 5, 0.5 or 1/12")
    add(
        "--census",
        choices=("before", "after"),
        help="for a life table: count before breeding (the default) or after",
    )
    add(
        "--births",
        metavar="ENTRIES",
        help="for a matrix: which entries are births, as top-row or a list like r1c3-5,c6",
    )
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--cells", metavar="RANGE", help="the cells that hold the model, such as B2:E5")
    add(
        "--columns",
        action="append",
        metavar="NAME=WHAT",
        help=f"what columns hold, by heading or letter, as in S=lx,C=mx: {', '.join(MEANINGS)}",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1251")
    parser.set_defaults(run=_run)


def _years(text: str) -> float:
    try:
        numerator, _, denominator = text.partition("/")
        if 0 < (step := float(numerator) / float(denominator or 1)) < math.inf:
            return step
    except (ValueError, ArithmeticError):
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of years, such as 0.5")


def _run(options: argparse.Namespace) -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ModelWarning)
        try:
            if options.report:
                _check_destination(options.report, options.file)
            summary = _summary(options)
        except ModelError as error:
            raise ModelError(visible(str(error))) from None
    summary.warnings = list(dict.fromkeys(str(warning.message) for warning in caught))
    if options.report:
        from ..report.page import as_page

        options.report.write_text(as_page(summary), encoding="utf-8")
    try:
        print(summary.to_json() if options.json else as_text(summary), flush=True)
    finally:  # even if the pipe was closed
        for message in summary.warnings:
            print(f"leslie: warning: {visible(message)}", file=sys.stderr)


def _check_destination(report: Path, file: str | None) -> None:
    """A report replaces only an earlier page, and never the input under any of its names."""
    if not report.parent.is_dir():
        raise ModelError(f"There is no folder {report.parent} for the report.")
    if not report.exists():
        return
    if file and report.samefile(Path(file).expanduser()):
        raise ModelError(f"--report {report} would overwrite the input. Give another name.")
    if report.is_dir() or report.resolve().suffix.lower() not in (".html", ".htm"):
        raise ModelError(f"--report {report} exists and is not a page. Give a name ending .html.")


def _summary(options: argparse.Namespace) -> Summary:
    model, layout, census, notes, start = _example(options) if options.example else _file(options)
    if options.births is not None:
        if layout != "matrix":
            raise ModelError("--births is for a matrix. This table already says which are births.")
        model = with_births(model, options.births)
        notes.append(f"The births are the entries {options.births}; the rest is survival.")
    summary = Summary(model, options.example or Path(options.file).name, layout, census)
    if layout == "matrix" and isinstance(summary.model, Leslie):
        notes.append(
            "The matrix has the shape of a Leslie matrix, so its top row was taken to be births. "
            "If some of that is survival, give --births."
        )
    summary.notes, summary.start = notes, start
    return summary


def _file(o: argparse.Namespace) -> Reading:
    columns = ",".join(o.columns or ())
    options = Options(o.census, o.time_step, o.sheet, o.decimal, o.encoding, o.cells, columns)
    try:
        return read(o.file, options)
    except OSError as error:
        raise ModelError(f"{o.file}: {error.strerror or error}.") from None


def _example(options: argparse.Namespace) -> Reading:
    for name in _FILE_OPTIONS:
        if getattr(options, name) is not None:
            raise ModelError(f"--{name} is for a file, and has no meaning with --example.")
    model: Leslie | MatrixModel = examples.load(options.example)
    if options.time_step:
        rates = defining_rates(model)
        model = type(model)(**rates, labels=model.labels, time_step=options.time_step)
    return Reading(model, "example", None, [])
