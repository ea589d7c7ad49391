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


@functools.lru_cache(maxsize=1)
def prepare(operation, n, count=None):
    """Returns a function that restores the inputs, and the call to time."""
    if count:
        return prepare_stack(operation.removeprefix("stacked-"), n, count)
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
