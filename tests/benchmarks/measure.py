"""Timing whole processes, on Linux."""

import os
import platform
import re
import subprocess
import sys
from pathlib import Path

# A child's peak memory starts from its parent's, so a small parent is put in between.
_PARENT = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT)
print(f"\\n{time.perf_counter() - start} {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}")
"""


def process(command):
    """The seconds that a command takes, its peak memory in MB, and what it printed."""
    printed = subprocess.check_output([sys.executable, "-S", "-c", _PARENT, *command], text=True)
    output, _, figures = printed.rstrip().rpartition("\n")
    seconds, kilobytes = map(float, figures.split())
    return seconds, kilobytes * 1024 / 1e6, output


def hardware():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    name = model[1] if model else platform.machine()
    return f"{name}, {os.cpu_count()} cores, Python {platform.python_version()}"
