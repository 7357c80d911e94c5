"""``leslie assign``: make the students' versions of the assignments."""

import argparse
from pathlib import Path

from . import Subparsers
from .teaching import add_source, load_sources


def add_parser(commands: Subparsers) -> None:
    """Describe the subcommand."""
    summary = "make the students' versions of the assignments, without answers or hidden tests"
    parser = commands.add_parser("assign", help=summary, description=summary)
    add_source(parser)
    where = "where to write them (default: the folder 'release' beside the sources)"
    parser.add_argument("--out", type=Path, metavar="DIR", help=where)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    assignments = load_sources(options)
    from ..classroom.assignments import write_releases

    out = options.out or options.source.resolve().parent / "release"
    for path in write_releases(assignments, out):
        print(f"wrote {path}")
