"""Run the benchmarks named as arguments, or all of them, on one thread, and print the ratios."""

import importlib
import pkgutil
import sys
from pathlib import Path


def main(names: list[str]) -> int:
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    agreed = True
    print("| task | baseline | ours, s | baseline, s | ratio | difference | same answer |")
    print("|---|---|--:|--:|--:|--:|---|")
    for name in names or modules:
        benchmark = importlib.import_module(f"benchmarks.{name}") if name[0] != "_" else None
        for row in getattr(benchmark, "run", list)():
            agreed &= row.agrees
            verdict = "yes" if row.agrees else "NO"
            theirs = f"{row.baseline_seconds:.3g} | {row.ratio:.1f}" if row.ratio else "not run |"
            answers = f"{row.difference:.1e} | {verdict}" if row.ran else "|"
            print(
                f"| {row.task} | {row.baseline} | {row.our_seconds:.3g} | {theirs} | {answers} |",
                flush=True,
            )
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
