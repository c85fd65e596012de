"""Run every benchmark, each beside its baseline, and print a Markdown table. It takes about ten minutes."""

import platform
import tempfile
from pathlib import Path

import psutil

from tests.benchmarks import half_hours, month_end, window


def main():
    print(f"{platform.platform()}, {psutil.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Reached | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        month_end.thousand(folder)
        month_end.against_first_release(folder)
        half_hours.compare(folder)
        large = month_end.ten_thousand(folder)
        window.start(folder, large)
        window.screens(large)


if __name__ == "__main__":
    main()
