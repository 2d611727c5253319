"""scikit-learn: coordinate descent for the lasso, LIBLINEAR and Newton's method for classifiers."""

import time
from functools import partial

import numpy as np
from scipy import sparse
from sklearn.linear_model import Lasso, LogisticRegression
from sklearn.svm import LinearSVC
from timing import best_of, by_tolerance


def measure(problem, limit):
    common = {"fit_intercept": False, "max_iter": 50_000}
    match problem.kind:
        case "lasso":
            models = [partial(Lasso, alpha=problem.weight / len(problem.target), **common)]
        case "logistic":
            solvers = ("liblinear", "newton-cholesky")
            models = [partial(LogisticRegression, solver=name, **common) for name in solvers]
        case "hinge":
            models = [partial(LinearSVC, loss="hinge", random_state=0, **common)]
        case _:
            return None
    matrix = problem.matrix
    if sparse.issparse(matrix):
        indices = (matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32))
        matrix = sparse.csr_matrix((matrix.data, *indices), matrix.shape)

    def solve(model, tolerance):
        start = time.perf_counter()
        fitted = model(tol=tolerance).fit(matrix, problem.target)
        return fitted.coef_.ravel(), time.perf_counter() - start

    return best_of([by_tolerance(problem, partial(solve, model), limit) for model in models])
