import argparse
import os
import platform
import sys

from benchmarks import importing, models, scale, uncertainty

SUITES = {
    "import": importing.findings,
    "models": models.findings,
    "uncertainty": uncertainty.findings,
    "scale": scale.findings,
}


def main() -> int:
    parser = argparse.ArgumentParser("paddyledger benchmark")
    parser.add_argument("suites", nargs="*", help=f"any of: {', '.join(SUITES)}; by default all")
    names = parser.parse_args().suites or list(SUITES)
    if unknown := set(names) - set(SUITES):
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python "
        f"{platform.python_version()}"
    )
    missed = 0
    for finding in (finding for name in names for finding in SUITES[name]()):
        bounds = (("at least", finding.at_least), ("at most", finding.at_most))
        target = " ".join(f"{words} {bound:g}" for words, bound in bounds if bound)
        verdict = "" if not target else "holds" if finding.holds else "MISSED"
        print(
            f"{finding.name:<62}{finding.value:>10.2f}  {target:<14}{verdict}".rstrip(), flush=True
        )
        missed += not finding.holds
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
