"""Times NumPy and SciPy: reads "operation n [count]" lines, and answers with seconds per call."""
import functools
import statistics
import sys
import time

import numpy


def prepare_stack(name, n, count):
    generator = numpy.random.default_rng(1)
    a = generator.uniform(-1, 1, (count, n, n))
    if name == "eigh":
        a = a + a.transpose(0, 2, 1)
    columns = {"solve": 1, "matmul": n}.get(name)
    operands = [a, generator.uniform(-1, 1, (count, n, columns))] if columns else [a]
    function = numpy.matmul if name == "matmul" else getattr(numpy.linalg, name)
    return lambda: None, lambda: function(*operands)


def prepare_tridiagonal(name, n):
    from scipy.linalg import eigh_tridiagonal, solve_banded

    generator = numpy.random.default_rng(1)
    bands = numpy.outer([-1.0, 4.0 if name == "dominant" else 2.0, -1.0], numpy.ones(n))
    b = generator.uniform(-1, 1, n)
    if name == "modes":
        return lambda: eigh_tridiagonal(bands[1], bands[0, 1:], select="i", select_range=(0, 4))
    if name == "random":
        bands = generator.uniform(-1, 1, (3, n))
    return lambda: solve_banded((1, 1), bands, b)


def prepare_function(name, n):
    from scipy import linalg

    generator = numpy.random.default_rng(1)
    g, h, c = generator.uniform(-1, 1, (3, n, n)) * (3 / n) ** 0.5
    one, inputs = numpy.eye(n), generator.uniform(-1, 1, (n, n // 4))
    a, b = g + 1.5 * one, h + 1.5 * one
    function, *operands = {
        "sqrtm": (linalg.sqrtm, a),
        "logm": (linalg.logm, a),
        "solveSylvester": (linalg.solve_sylvester, a, b, c),
        "solveLyapunov": (linalg.solve_continuous_lyapunov, a, -one),
        "solveLyapunov,discrete": (linalg.solve_discrete_lyapunov, 0.8 * g, one),
        "solveRiccati": (linalg.solve_continuous_are, g, inputs, one, numpy.eye(n // 4)),
        "solveRiccati,discrete": (linalg.solve_discrete_are, g, inputs, one, numpy.eye(n // 4)),
    }[name]
    return lambda: function(*operands)


@functools.lru_cache(maxsize=1)
def prepare(operation, n, count=None):
    """Returns a function that restores the inputs, and the call to time."""
    if count:
        return prepare_stack(operation.removeprefix("stacked-"), n, count)
    kind, _, name = operation.partition("-")
    if name:
        return lambda: None, {"tridiagonal": prepare_tridiagonal, "function": prepare_function}[kind](name, n)
    from scipy.linalg import blas, lapack, solve

    generator = numpy.random.default_rng(1)
    a = numpy.asfortranarray(generator.uniform(-1, 1, (n, n)))
    b = generator.uniform(-1, 1, n)
    c = a.copy(order="F")
    if operation == "dgemm":
        return lambda: None, lambda: blas.dgemm(1.0, a, a, c=c, overwrite_c=True)
    if operation == "dgesv":
        return lambda: numpy.copyto(c, a), lambda: lapack.dgesv(c, b, overwrite_a=True)
    return lambda: None, lambda: solve(a, b)


def turn(restore, call):
    samples = []
    end = time.perf_counter() + 0.01
    while not samples or time.perf_counter() < end or (len(samples) < 3 and samples[-1] < 0.03):
        restore()
        start = time.perf_counter()
        call()
        samples.append(time.perf_counter() - start)
    return statistics.median(samples)


def settle():
    """Waits for OpenBLAS's threads to stop spinning."""
    while True:
        before = time.process_time()
        time.sleep(0.004)
        if time.process_time() - before < 0.001:
            return


for line in sys.stdin:
    name, *sizes = line.split()
    seconds = turn(*prepare(name, *map(int, sizes)))
    settle()
    print(seconds, flush=True)
