"""Halfspace, with no settings."""

import json
import os
import subprocess

import numpy as np
from timing import by_tolerance


def solve(problem, tolerance, limit):
    command = [os.environ["HALFSPACE"], "run", problem.file, "--json", "--threads", "1"]
    command += ["--tolerance", str(tolerance), "--seconds", str(limit), "--iterations", "100000000"]
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return np.array(result["solution"]["x"]), result["seconds"]


def measure(problem, limit):
    return by_tolerance(problem, lambda tolerance: solve(problem, tolerance, 1.01 * limit), limit)
