"""Runs the verification and speed suites, records them, compares with earlier runs, and draws the history.
Exit status: 1 if accuracy or speed is lost, 2 on bad input, 3 if the history cannot be written."""

import argparse
import math
import os
import sys
from pathlib import Path

import suite
from compare import Limits, baselines, judge
from history import BadInput, Record, label, read_history, read_record, write_record
from measure import DEFAULT_CASES, ROOT, measure
from page import write_page


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/nightly", description=__doc__)
    parser.add_argument("--cases", type=Path, nargs="+", default=[DEFAULT_CASES], metavar="PATH",
                        help="case files, or folders of them (default: benchmarks/verification)")
    parser.add_argument("--history", type=Path, default=ROOT / "nightly.out", metavar="DIR",
                        help="the folder of the records and the page (default: nightly.out)")
    parser.add_argument("--against", type=Path, metavar="FILE",
                        help="compare with this record alone, not with the passed runs of the same size")
    parser.add_argument("--noise", type=float, default=Limits.noise, metavar="SHARE",
                        help="by how much a ratio may worsen (default: %(default)s)")
    parser.add_argument("--error-growth", type=float, default=Limits.growth, metavar="SHARE",
                        help="by how much of its tolerance an error may grow (default: %(default)s)")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--accept", action="store_true", help="make this run's figures the new level")
    action.add_argument("--draw", action="store_true", help="only redraw the page")
    suite.add_options(parser)
    options = parser.parse_args()
    for name, value in (("--noise", options.noise), ("--error-growth", options.error_growth)):
        if not 0 <= value < 1:
            parser.error(f"{name} is a share: at least 0 and less than 1")
    for name, value in (("--size", options.size), ("--repeats", options.repeats)):
        if not 0 < value < math.inf:
            parser.error(f"{name} must be a positive number")
    return options


def report(record: Record, earlier: list[Record]) -> None:
    for note in record["notes"]:
        print(note)
    for reason in record["reasons"]:
        print(f"{reason['about']}: {reason['text']}")
    print(f"Outcome: {record['outcome'].upper()}" + (f", against {label(earlier[-1])}" if earlier else ""))


def run_night(options: argparse.Namespace) -> int:
    # The suites take long, so whatever can be refused is refused first.
    given = [read_record(options.against)] if options.against else []
    for path in options.cases:
        if not path.exists():
            raise BadInput(f"{path}: there is no such case file or folder")
    try:
        options.history.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"{options.history}: cannot make the history folder: {error.strerror}") from error
    if not os.access(options.history, os.W_OK):
        raise BadInput(f"{options.history}: cannot write in the history folder")

    record = measure(options)
    records, damaged = read_history(options.history)
    earlier = given or baselines(records, options.size)
    record |= judge(record, earlier, Limits(options.noise, options.error_growth), options.accept)
    report(record, earlier)
    print(f"Record: {write_record(options.history, record)}")
    print(f"Page: {write_page(options.history, [*records, record], damaged)}")
    return 1 if record["outcome"] == "failed" else 0


def redraw(folder: Path) -> int:
    if not folder.is_dir():
        raise BadInput(f"{folder}: there is no such history folder")
    print(f"Page: {write_page(folder, *read_history(folder))}")
    return 0


def main() -> int:
    options = parse_options()
    try:
        return redraw(options.history) if options.draw else run_night(options)
    except (BadInput, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, BadInput) else 3


if __name__ == "__main__":
    sys.exit(main())
