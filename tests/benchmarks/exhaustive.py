"""Time check_strategyproof on A_s, beside running the mechanism once for each report.

Run it as `python -m tests.benchmarks.exhaustive`. With `--quick` it leaves out 3 agents, 4 items.
"""

import argparse
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext

from durable_nb import check_strategyproof, strategyproof_static
from tests.brute_lies import every_market, every_report

WAYS = {"plain": "one run for each report", "alone": "check", "pool": "check, two processes"}


def plain(agents, items):
    """Only builds each reported market and runs A_s on it. Judging the answers is left out."""
    reports = 0
    for market in every_market(agents, items):
        for owns, wants in every_report(market.items):
            for agent in market.agents:
                strategyproof_static(market.with_report(agent, owns, wants))
                reports += 1
    return reports


def measure(way, agents, items):
    """Print the reports, the seconds, and the peak megabytes of the largest process."""
    start = time.perf_counter()
    if way == "plain":
        reports = plain(agents, items)
    else:
        with ProcessPoolExecutor(2) if way == "pool" else nullcontext() as pool:
            verdict = check_strategyproof(strategyproof_static, agents, items, pool, progress=False)
        assert verdict.manipulation is None, verdict
        reports = verdict.reports
    seconds = time.perf_counter() - start
    everyone = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    peak = max(resource.getrusage(who).ru_maxrss for who in everyone)
    print(reports, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    cases = [("plain", 3, 3), ("alone", 3, 3), ("pool", 3, 3)]
    if not parser.parse_args().quick:
        cases.append(("pool", 3, 4))
    print("| agents x items | reports | way | seconds | peak MB |\n|---|--:|---|--:|--:|")
    times = []
    for case in cases:
        # A fresh process for each, as a peak of memory cannot be reset.
        code = f"from tests.benchmarks.exhaustive import measure; measure{case}"
        answer = subprocess.check_output([sys.executable, "-c", code], text=True)
        reports, seconds, peak = map(float, answer.split())
        times.append(seconds)
        way, agents, items = case
        row = f"{agents} x {items} | {reports:,.0f} | {WAYS[way]} | {seconds:.1f} | {peak:.0f}"
        print(f"| {row} |", flush=True)
    print(f"\nAt 3 x 3 the check is {times[0] / times[1]:.1f} times as fast as the plain way.")


if __name__ == "__main__":
    main()
