"""Time and memory, each measured in a process of its own."""

import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from statistics import median

import psutil


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turn(ours, baseline, rounds=5):
    """Each round times both, so that they meet the same load on the machine."""
    return [(ours(), baseline()) for _round in range(rounds)]


def compared(pairs):
    """The medians of our times, of the baseline's, and of each round's ratio."""
    return *map(median, zip(*pairs, strict=True)), median(ours / baseline for ours, baseline in pairs)


def peak_mb():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    if sys.platform == "linux":
        # getrusage would count the parent's peak too.
        with open("/proc/self/status", encoding="ascii") as status:  # noqa: PTH123
            return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 2**10
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def show(work, reached, target, met):
    print(f"| {work} | {reached} | {target} | {'yes' if met else 'NO'} |", flush=True)
