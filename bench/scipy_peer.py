"""Times SciPy for the benchmark: reads "operation n" lines, and answers with seconds per call."""
import statistics
import sys
import time

import numpy
from scipy.linalg import blas, lapack, solve


def prepare(operation, n):
    """Returns a function that restores the inputs, and the call to time."""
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
    name, size = line.split()
    seconds = turn(*prepare(name, int(size)))
    settle()
    print(seconds, flush=True)
