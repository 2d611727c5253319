"""Time to a true accuracy, for solvers that take a tolerance and for those that report iterates."""

import contextlib
import math
import time

from problems import error

ACCURACIES = (1e-4, 1e-6)


def note_accuracy(problem, x, seconds, times):
    missed = math.inf if x is None else error(problem, x)
    for index, accuracy in enumerate(ACCURACIES):
        if missed <= accuracy:
            times[index] = min(times[index], float(seconds))


def by_tolerance(problem, solve, limit):
    """The first fresh run, at ever tighter tolerances, to reach each accuracy.

    solve(tolerance) gives the answer, or None, and the seconds with set-up.
    """
    times = [math.inf] * len(ACCURACIES)
    exponent = 1.0
    while exponent <= 11 and math.inf in times:
        x, seconds = solve(10**-exponent)
        if seconds > limit:
            break
        note_accuracy(problem, x, seconds, times)
        exponent += 0.5 if seconds < limit / 10 else 1
    return times


class Enough(Exception):
    pass


def by_iterates(problem, run, limit):
    """run(report) calls report(answer) each iteration; the clock stops while answer() is judged."""
    times = [math.inf] * len(ACCURACIES)
    start, next_look = time.perf_counter(), 0.0

    def report(answer):
        nonlocal start, next_look
        seconds = time.perf_counter() - start
        if seconds < next_look:
            return
        note_accuracy(problem, answer(), seconds, times)
        if seconds > limit or math.inf not in times:
            raise Enough
        start, next_look = time.perf_counter() - seconds, 1.03 * seconds

    with contextlib.suppress(Enough):
        run(report)
    return times


def best_of(runs):
    return [min(times) for times in zip(*runs, strict=True)]
