"""SCS and OSQP. CVXPY states the problem; only the solver's own set-up and solve are timed."""

import warnings

import cvxpy as cp
import numpy as np
from problems import gradient_matrix
from timing import by_tolerance

warnings.filterwarnings("ignore", message="Solution may be inaccurate")


def between(values, lower, upper):
    equal = lower == upper
    above, below = np.isfinite(lower) & ~equal, np.isfinite(upper) & ~equal
    return (
        ([values[equal] == lower[equal]] if equal.any() else [])
        + ([values[above] >= lower[above]] if above.any() else [])
        + ([values[below] <= upper[below]] if below.any() else [])
    )


def model(problem):
    matrix, target, parts = problem.matrix, problem.target, problem.programme
    x = cp.Variable(target.size if matrix is None else matrix.shape[1])
    constraints = []
    match problem.kind:
        case "lasso":
            cost = cp.sum_squares(matrix @ x - target) / 2 + problem.weight * cp.norm1(x)
        case "logistic":
            cost = cp.sum_squares(x) / 2 + cp.sum(cp.logistic(-cp.multiply(target, matrix @ x)))
        case "hinge":
            cost = cp.sum_squares(x) / 2 + cp.sum(cp.pos(1 - cp.multiply(target, matrix @ x)))
        case "denoise" | "deblur":
            edges = cp.reshape(gradient_matrix(len(target)) @ x, (2, target.size), order="C")
            cost = problem.weight * cp.sum(cp.norm(edges, 2, axis=0))
            if matrix is None:
                cost += cp.sum_squares(x) / 2 - target.ravel() @ x
            else:
                cost += cp.sum_squares(matrix @ x - target.ravel()) / 2
        case _:
            cost = parts["c"] @ x + cp.quad_form(x, cp.psd_wrap(parts["Q"])) / 2
            constraints = between(matrix @ x, parts["row_lower"], parts["row_upper"])
            constraints += between(x, parts["lower"], parts["upper"])
    return x, cp.Problem(cp.Minimize(cost), constraints)


def interior_point_answer(problem):
    x, stated = model(problem)
    stated.solve(solver=cp.CLARABEL)
    return x.value


def measure_with(problem, limit, **options):
    x, stated = model(problem)

    def solve(tolerance):
        try:
            stated.solve(eps_abs=tolerance, eps_rel=tolerance, warm_start=False, **options)
        except cp.SolverError:
            return None, np.inf
        stats = stated.solver_stats
        return x.value, stats.solve_time + (stats.setup_time or 0)

    return by_tolerance(problem, solve, limit)


def measure_scs(problem, limit):
    if problem.kind == "lp":
        return None
    return measure_with(problem, limit, solver=cp.SCS, time_limit_secs=limit, max_iters=10**7)


def measure_osqp(problem, limit):
    if problem.kind not in ("lasso", "hinge", "qp"):
        return None
    return measure_with(
        problem, limit, solver=cp.OSQP, polishing=False, time_limit=limit, max_iter=10**7
    )
