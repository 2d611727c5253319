"""PyProximal: FISTA where it applies, and otherwise Chambolle–Pock over a grid of steps."""

from functools import partial

import numpy as np
import pylops
import pyproximal
from problems import gradient_matrix
from pyproximal.optimization.primal import ProximalGradient
from pyproximal.optimization.primaldual import PrimalDual
from scipy import sparse, special
from timing import best_of, by_iterates

ENDLESS = 1_000_000


class Logistic(pyproximal.ProxOperator):
    def __init__(self, margins):
        super().__init__(None, True)
        self.margins = margins

    def __call__(self, x):
        return np.logaddexp(0, -(self.margins @ x)).sum()

    def grad(self, x):
        return -(self.margins.T @ special.expit(-(self.margins @ x)))


class Hinge(pyproximal.ProxOperator):
    def __call__(self, u):
        return np.maximum(0, 1 - u).sum()

    def proxdual(self, v, tau):
        return np.clip(v - tau, -1, 0)


class Discs(pyproximal.ProxOperator):
    """The set whose support function is weight·‖u‖₂,₁."""

    def __init__(self, weight):
        super().__init__(None, False)
        self.weight = weight

    def __call__(self, _v):
        return 0.0

    def prox(self, v, _tau):
        pairs = v.reshape(2, -1)
        return (pairs / np.maximum(1, np.sqrt((pairs**2).sum(axis=0)) / self.weight)).ravel()


def as_operator(matrix):
    """Not MatrixMult, for which L2 would first form a Gram matrix that these methods never use."""
    return pylops.FunctionOperator(matrix.dot, matrix.T.dot, *matrix.shape)


def norm_of(matrix):
    x = np.random.default_rng(0).random(matrix.shape[1])
    for _ in range(20):
        x = matrix.T @ (matrix @ (x / np.linalg.norm(x)))
    return 1.02 * np.sqrt(np.linalg.norm(x))


def fista(smooth, simple, size, lipschitz, report, answer=lambda x: x):
    ProximalGradient(
        smooth,
        simple,
        np.zeros(size),
        tau=1 / lipschitz,
        acceleration="fista",
        niter=ENDLESS,
        callback=lambda x: report(lambda: answer(x)),
    )


def chambolle_pock(f, g, matrix, norm, balance, report):
    PrimalDual(
        f,
        g,
        as_operator(matrix),
        np.zeros(matrix.shape[1]),
        tau=balance / norm,
        mu=1 / (balance * norm),
        niter=ENDLESS,
        callback=lambda x: report(lambda: x),
    )


def lasso(problem, report):
    fit = pyproximal.L2(Op=as_operator(problem.matrix), b=problem.target)
    sparsity = pyproximal.L1(sigma=float(problem.weight))
    fista(fit, sparsity, problem.matrix.shape[1], norm_of(problem.matrix) ** 2, report)


def logistic(problem, report):
    margins = sparse.diags(problem.target) @ problem.matrix
    fista(Logistic(margins), pyproximal.L2(), margins.shape[1], norm_of(margins) ** 2 / 4, report)


def hinge(balance, problem, report):
    margins = sparse.diags(problem.target) @ problem.matrix
    chambolle_pock(pyproximal.L2(), Hinge(), margins, norm_of(margins), balance, report)


def denoise_dual(problem, report):
    seen = problem.target.ravel()
    divergence = as_operator(gradient_matrix(len(problem.target)).T)
    fit = pyproximal.L2(Op=divergence, b=seen)
    fista(fit, Discs(problem.weight), 2 * seen.size, 8, report, lambda v: seen - divergence @ v)


def denoise(balance, problem, report):
    edges = pyproximal.L21(ndim=2, sigma=problem.weight)
    gradient = gradient_matrix(len(problem.target))
    chambolle_pock(
        pyproximal.L2(b=problem.target.ravel()), edges, gradient, 8**0.5, balance, report
    )


def deblur(balance, problem, report):
    size = problem.target.size
    terms = [pyproximal.L2(b=problem.target.ravel()), pyproximal.L21(ndim=2, sigma=problem.weight)]
    stacked = sparse.vstack([problem.matrix, gradient_matrix(len(problem.target))]).tocsr()
    both = pyproximal.VStack(terms, nn=[size, 2 * size])
    chambolle_pock(pyproximal.Box(), both, stacked, 8**0.5, balance, report)


METHODS = {
    "lasso": [lasso],
    "logistic": [logistic],
    "hinge": [partial(hinge, balance) for balance in (0.03, 0.2)],
    "denoise": [denoise_dual, partial(denoise, 0.01)],
    "deblur": [partial(deblur, balance) for balance in (3, 15)],
}


def measure(problem, limit):
    runs = []
    for method in METHODS.get(problem.kind, []):
        runs.append(by_iterates(problem, partial(method, problem), limit))
        limit = min(limit, runs[-1][-1])
    return best_of(runs) if runs else None
