"""The first release as a baseline: its source comes from git, and runs in a process of its own."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

COMMIT = "a28b49d"
TODAY = Path(__file__).resolve().parents[2]

# What each tree is asked to do, through the names that both have.
_MONTH_END = """
import json, sys
from pathlib import Path
from tests.benchmarks import month_end as each
from tests.benchmarks.measuring import apart

office, taken, _mb = each._first_month(Path(sys.argv[1]), 10_000, "large")
print(json.dumps([taken, apart(each._print, office.book.path, each.FIRST)[0]]))
"""
_READINGS = """
import sys
from pathlib import Path
from kenshin.office.imports.running import import_file
from tests.benchmarks.books import FIRST, LargeOffice
from tests.benchmarks.measuring import seconds

office = LargeOffice(Path(sys.argv[1], "readings.kenshin"), 10_000)
readings = office.readings_file(FIRST)
office.book.close()
office.reopen()
print(seconds(lambda: import_file(office.book, "readings", readings)))
"""


def check_out(folder):
    archive = subprocess.check_output(["git", "archive", "--format=zip", COMMIT], cwd=TODAY)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def _run(tree, script):
    paths = os.pathsep.join(str(tree / part) for part in ("", "core", "desktop"))
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-c", script, folder]
        return json.loads(subprocess.check_output(command, cwd=tree, env=os.environ | {"PYTHONPATH": paths}))


def readings_time(tree):
    """Seconds to import the readings of 10,000 contracts."""
    return _run(tree, _READINGS)


def month_end_times(tree):
    """Seconds for their whole month-end, and for saving the PDF."""
    return _run(tree, _MONTH_END)
