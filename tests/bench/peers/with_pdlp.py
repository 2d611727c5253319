"""OR-Tools PDLP."""

import time

from ortools.pdlp import solvers_pb2
from ortools.pdlp.python import pdlp
from timing import by_tolerance


def measure(problem, limit):
    if problem.kind != "lp":
        return None
    parts = problem.programme
    stated = pdlp.QuadraticProgram()
    stated.objective_vector = parts["c"]
    stated.objective_offset = parts["constant"]
    stated.constraint_matrix = problem.matrix
    stated.constraint_lower_bounds = parts["row_lower"]
    stated.constraint_upper_bounds = parts["row_upper"]
    stated.variable_lower_bounds = parts["lower"]
    stated.variable_upper_bounds = parts["upper"]

    def solve(tolerance):
        settings = solvers_pb2.PrimalDualHybridGradientParams()
        settings.termination_criteria.time_sec_limit = 1.01 * limit
        criteria = settings.termination_criteria.simple_optimality_criteria
        criteria.eps_optimal_absolute = criteria.eps_optimal_relative = tolerance
        start = time.perf_counter()
        result = pdlp.primal_dual_hybrid_gradient(stated, settings)
        return result.primal_solution, time.perf_counter() - start

    return by_tolerance(problem, solve, limit)
