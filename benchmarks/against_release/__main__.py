"""Run every tool on real data at a named commit and in the working tree, and print what differs."""

import argparse
import sys
from pathlib import Path

from benchmarks.against_release.cases import CASES, Case
from benchmarks.against_release.compare import Comparison, compare_folders, compare_lines
from benchmarks.against_release.rewordings import in_todays_words
from benchmarks.against_release.sides import Release, Run, run_case
from benchmarks.measure import DATA
from scripts.source_trees import RELEASE, RELEASES, ROOT, short_hash
from seisgeo.cli import BAD_INPUT
from seisgeo.declarations import TOOLS

_CURRENT_RESULTS = ROOT / "build" / "against-release"


def main() -> int:
    """Returns 1 if anything differs."""
    options = _parse_options()
    if not DATA.is_dir():
        raise SystemExit(f"The real data are not in {DATA}. Name their folder in SEISGEO_DATA.")
    if uncovered := sorted(set(TOOLS) - {case.tool for case in CASES}):
        raise SystemExit(f"No case runs {', '.join(uncovered)}. Add one to benchmarks/against_release/cases.py.")
    commit = short_hash(options.commit)
    release = Release(commit, options.cache.resolve())
    cases = [case for case in CASES if not options.only or {case.tool, case.name} & set(options.only)]

    print(f"{'':32} {commit:>8} {'now':>8} {'ratio':>6} {'of CPU':>6}")
    released_runs, current_runs, failures = [], [], []
    for case in cases:
        released = release.obtain(case, afresh=options.afresh)
        current = run_case(ROOT, release.arguments(case), _CURRENT_RESULTS / case.name)
        comparison = compare_folders(release.results / case.name, _CURRENT_RESULTS / case.name)
        comparison.differences[:0] = _compare_runs(case, released, current)
        _print_case(f"{case.name:32} {_describe_times([released], [current])}", comparison)
        released_runs.append(released)
        current_runs.append(current)
        if comparison.differences:
            failures.append(case.name)

    print(f"{'In all':32} {_describe_times(released_runs, current_runs)}")
    print(f"{len(failures)} of {len(cases)} cases differ.", *failures)
    print(f"The results are in {release.results} and {_CURRENT_RESULTS}.")
    return 1 if failures else 0


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.against_release", description=__doc__)
    parser.add_argument("commit", nargs="?", default=RELEASE, help="Default: %(default)s.")
    parser.add_argument(
        "--only",
        nargs="+",
        metavar="TOOL",
        choices=[*TOOLS, *(case.name for case in CASES)],
        help="Tools, or single cases such as usle_japan.",
    )
    parser.add_argument(
        "--cache",
        type=Path,
        default=RELEASES,
        help="Where the commit's results are kept. Default: SEISGEO_RELEASES, or else build/releases.",
    )
    parser.add_argument("--afresh", action="store_true", help="Run the commit again, so that both times are of now.")
    return parser.parse_args()


def _compare_runs(case: Case, released: Run, current: Run) -> list[str]:
    """A case that fails on both sides compares nothing, so that is a difference too."""
    expected_status = BAD_INPUT if case.refused else 0
    differences = [
        f"{side} ended with the status {run.status}: {run.stderr or run.messages[-1:]}"
        for side, run in (("the commit", released), ("the working tree", current))
        if run.status != expected_status
    ]
    expected = [in_todays_words(message) for message in released.messages]
    return differences + [f"printed: {line}" for line in compare_lines(expected, current.messages)]


def _describe_times(released: list[Run], current: list[Run]) -> str:
    old_seconds = sum(run.seconds for run in released)
    new_seconds = sum(run.seconds for run in current)
    cpu_ratio = sum(run.cpu_seconds for run in current) / sum(run.cpu_seconds for run in released)
    return f"{old_seconds:6.1f} s {new_seconds:6.1f} s {new_seconds / old_seconds:6.2f} {cpu_ratio:6.2f}"


def _print_case(heading: str, comparison: Comparison) -> None:
    verdict = "DIFFERS" if comparison.differences else "same"
    equal_pictures = comparison.pictures - len(comparison.redrawn)
    print(f"{heading}  {verdict}: {comparison.files} files; {equal_pictures} of {comparison.pictures} pictures equal")
    for line in (*comparison.differences, *(f"{name}: has other pixels" for name in comparison.redrawn)):
        print(f"    {line}")
    sys.stdout.flush()


if __name__ == "__main__":
    sys.exit(main())
