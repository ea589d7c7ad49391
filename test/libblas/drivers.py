"""NumPy's and SciPy's drivers in one precision, each judged by its defining equation.

Run with liblapack_ec preloaded. The argument is the precision's letter. Prints each test's name.
"""

import ctypes
import itertools
import sys

import numpy as np
import scipy.linalg as sl
from scipy.linalg import cython_lapack

LETTER = sys.argv[1]
TYPE = {'s': np.float32, 'd': np.float64, 'c': np.complex64, 'z': np.complex128}[LETTER]
IS_COMPLEX = LETTER in 'cz'
# The last is past the orders at which the drivers divide and conquer.
ORDERS = (1, 2, 7, 60)
SHAPES = ((1, 1), (7, 5), (5, 7), (90, 30), (30, 90), (60, 55))
# In units of n ε.
BOUND = 30

generator = np.random.default_rng(1)


def random(*shape):
    parts = generator.uniform(-1, 1, (2, *shape))
    return (parts[0] + 1j * parts[1] if IS_COMPLEX else parts[0]).astype(TYPE)


def identity(n):
    return np.eye(n, dtype=TYPE)


def dominant(n):
    return random(n, n) + 2 * n * identity(n)


def adjoint(a):
    return a.conj().T


def hermitian(a):
    return a + adjoint(a)


def routine(name):
    return sl.get_lapack_funcs(name, dtype=TYPE)


def times(*factors):
    """A product that owes nothing to the BLAS under test."""
    product = factors[0]
    for factor in factors[1:]:
        product = np.einsum('ij,jk->ik', product, factor)
    return product


def close(actual, expected):
    actual, expected = np.asarray(actual), np.asarray(expected)
    size = max(1, np.abs(expected).max())
    error = np.abs(actual - expected).max() / size
    assert error <= BOUND * max((2, *expected.shape)) * np.finfo(TYPE).eps, error


def orthonormal(q):
    close(times(adjoint(q), q), identity(q.shape[1]))


def estimates(rcond, a):
    assert 0.99 < rcond * np.linalg.cond(a, 1).real < 3


def test_general_systems():
    for n in ORDERS:
        a, b = dominant(n), random(n, 3)
        for x in (np.linalg.solve(a, b), sl.solve(a, b), sl.lu_solve(sl.lu_factor(a), b)):
            close(times(a, x), b)
        for inverse in (np.linalg.inv(a), sl.inv(a)):
            close(times(a, inverse), identity(n))
        close(times(*sl.lu(a)), a)


def call_unblocked(name, *arrays):
    """No driver calls these, so this goes by the table that SciPy keeps for Cython."""
    capsule = ctypes.py_object(cython_lapack.__pyx_capi__[LETTER + name])
    api = ctypes.pythonapi
    api.PyCapsule_GetName.restype = ctypes.c_char_p
    api.PyCapsule_GetPointer.restype = ctypes.c_void_p
    address = api.PyCapsule_GetPointer(capsule, api.PyCapsule_GetName(capsule))
    info = np.ones(1, np.int32)
    pointers = [array.ctypes.data for array in (*arrays, info)]
    ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * len(pointers))(address)(*pointers)
    assert info[0] == 0


def test_unblocked_factorizations():
    a, b, n = hermitian(dominant(7)), random(7, 1), np.array([7], np.int32)
    lu, pivots = a.copy(order='F'), np.zeros(7, np.int32)
    call_unblocked('getf2', n, n, lu, n, pivots)
    close(times(a, sl.lu_solve((lu, pivots - 1), b)), b)
    factor = a.copy(order='F')
    call_unblocked('potf2', np.array([b'L']), n, factor, n)
    close(times(np.tril(factor), adjoint(np.tril(factor))), a)


def test_moving_an_eigenvalue():
    a = np.triu(random(7, 7))
    t, q, info = routine('trexc')(a, identity(7), 6, 1)
    assert info == 0
    close(t[0, 0], a[5, 5])
    close(times(q, t, adjoint(q)), a)


def test_definite_systems():
    for n, lower in itertools.product(ORDERS, (False, True)):
        a, b = hermitian(dominant(n)), random(n, 3)
        factor = sl.cho_factor(a, lower=lower)
        close(times(a, sl.cho_solve(factor, b)), b)
        close(times(a, sl.solve(a, b, assume_a='pos', lower=lower)), b)
        close(times(a, sl.inv(a, assume_a='pos', lower=lower)), identity(n))
        l = np.linalg.cholesky(a)
        close(times(l, adjoint(l)), a)
        close(times(l, sl.solve_triangular(l, b, lower=True)), b)
        close(times(l, sl.inv(l, assume_a='lower triangular')), identity(n))
        close(np.tril(routine('lauum')(l, lower=True)[0]), np.tril(times(adjoint(l), l)))
        estimates(routine('pocon')(l, np.linalg.norm(a, 1), uplo='L')[0], a)


def test_indefinite_systems():
    for n, lower in itertools.product(ORDERS, (False, True)):
        half, b = random(n, n), random(n, 3)
        signs = np.diag((-1) ** np.arange(n) * 4 * n).astype(TYPE)
        for kind, a in (('sy', half + half.T), ('he' if IS_COMPLEX else 'sy', hermitian(half))):
            factors, pivots, x, _ = routine(kind + 'sv')(a + signs, b, lower=lower)
            close(times(a + signs, x), b)
            norm = np.linalg.norm(a + signs, 1)
            estimates(routine(kind + 'con')(factors, pivots, norm, lower=lower)[0], a + signs)
            close(routine(kind + 'svx')(a + signs, b, lower=lower)[-5], x)
        l, d, _ = sl.ldl(a, lower=lower)
        close(times(l, d, adjoint(l)), a)
        estimates(routine('trcon')(np.triu(a + signs))[0], np.triu(a + signs))


def test_tridiagonal_systems():
    a, b = np.triu(np.tril(hermitian(dominant(60)), 1), -1), random(60, 2)
    below, main, above = (a.diagonal(k) for k in (-1, 0, 1))
    close(times(a, routine('gtsv')(below, main, above, b)[3]), b)
    for result in (routine('gtsvx')(below, main, above, b), routine('ptsvx')(main.real, below, b)):
        x, rcond = result[-5:-3]
        close(times(a, x), b)
        estimates(rcond, a)


def test_banded_systems():
    # The wide band is factored by blocks.
    for n, width in ((7, 2), (150, 70)):
        a = np.triu(np.tril(hermitian(dominant(n)), width), -width)
        b = random(n, 2)
        above = [np.pad(a.diagonal(k), (k, 0)) for k in range(width, -1, -1)]
        below = [np.pad(a.diagonal(-k), (0, k)) for k in range(1, width + 1)]
        close(times(a, sl.solve_banded((width, width), np.array(above + below), b)), b)
        close(times(a, sl.solveh_banded(np.array(above), b)), b)
        close(times(np.triu(a), routine('tbtrs')(np.array(above), b)[0]), b)
        room = np.zeros((width, n), TYPE)
        lu, pivots, _ = routine('gbtrf')(np.vstack([room, *above, *below]), width, width)
        estimates(routine('gbcon')(width, width, lu, pivots, np.linalg.norm(a, 1))[0], a)


def test_qr():
    for shape in SHAPES:
        a = random(*shape)
        for q, r in (np.linalg.qr(a), sl.qr(a), sl.qr(a, mode='economic')):
            close(times(q, r), a)
            orthonormal(q)
        q, r, columns = sl.qr(a, pivoting=True)
        close(times(q, r), a[:, columns])
        r = np.triu(routine('geqrfp')(a)[0])
        assert (r.diagonal().real >= 0).all()
        close(times(adjoint(r), r), times(adjoint(a), a))


def test_least_squares():
    for (m, n), driver in itertools.product(SHAPES, ('gelsd', 'gelss', 'gelsy')):
        rank = (min(m, n) + 1) // 2
        left, right = (sl.qr(random(rows, rank), mode='economic')[0] for rows in (m, n))
        a, b = times(left, adjoint(right)), random(m, 2)
        x, _, found, _ = sl.lstsq(a, b, cond=1e-3, lapack_driver=driver)
        assert found == rank
        close(x, times(adjoint(a), b))
        close(np.linalg.lstsq(a, b, rcond=1e-3)[0], x)


def test_singular_values():
    for shape, driver in itertools.product(SHAPES, ('gesdd', 'gesvd')):
        a = random(*shape)
        u, s, vh = sl.svd(a, full_matrices=False, lapack_driver=driver)
        close(times(u * s, vh), a)
        orthonormal(u)
        orthonormal(sl.svd(a, lapack_driver=driver)[2])
        close(np.linalg.svd(a, compute_uv=False), s)


def test_hermitian_eigenvalues():
    for n, lower in itertools.product(ORDERS, (False, True)):
        a, b = hermitian(random(n, n)), hermitian(dominant(n))
        for driver in ('ev', 'evd', 'evr', 'evx'):
            w, v = sl.eigh(a, lower=lower, driver=driver)
            close(times(a, v), v * w)
            orthonormal(v)
            close(sl.eigvalsh(a, lower=lower, driver=driver), w)
        close(np.linalg.eigh(a)[0], w)
        some, v = sl.eigh(a, lower=lower, subset_by_index=(0, n // 3), driver='evx')
        close(times(a, v), v * some)
        close(some, w[: n // 3 + 1])
        for driver in ('gv', 'gvd', 'gvx'):
            w, v = sl.eigh(a, b, lower=lower, driver=driver)
            close(times(a, v), times(b, v) * w)


def test_general_eigenvalues():
    close(np.sort(sl.eig(np.array([[1, 2], [3, 4]], TYPE))[0].real), np.roots([1, -5, -2])[::-1])
    for n in ORDERS:
        a = random(n, n)
        w, left, right = sl.eig(a, left=True)
        close(times(a, right), right * w)
        close(times(adjoint(a), left), left * w.conj())
        w, right = np.linalg.eig(a)
        close(times(a, right), right * w)
        h, q = sl.hessenberg(a, calc_q=True)
        close(times(q, h, adjoint(q)), a)
        t, q, count = sl.schur(a, sort='lhp')
        close(times(q, t, adjoint(q)), a)
        assert ((t.diagonal().real < 0) == (np.arange(n) < count)).all()


def test_sylvester():
    for n in ORDERS:
        a, b, c = dominant(n), dominant(5), random(n, 5)
        x = sl.solve_sylvester(a, b, c)
        close(times(a, x) + times(x, b), c)


def test_pencils():
    for n in ORDERS:
        a, b = random(n, n), dominant(n)
        w, v = sl.eig(a, b)
        close(times(a, v), times(b, v) * w)
        s, t, _, _, q, z = sl.ordqz(a, b, sort='lhp', output='complex' if IS_COMPLEX else 'real')
        close(times(q, s, adjoint(z)), a)
        close(times(q, t, adjoint(z)), b)


def test_separation_of_pencils():
    """tgsyl's estimate needs the null vector that Netlib's gecon leaves in WORK."""
    if IS_COMPLEX:
        return
    for job in (2, 4):
        a, b, c, d, e, f = (np.full((1, 1), entry, TYPE) for entry in (2, 1, 1, 1, 3, 1))
        close(routine('tgsyl')(a, b, c, d, e, f, ijob=job)[3], 2**0.5)


def test_cosine_sine():
    x = sl.qr(random(12, 12))[0]
    close(times(*sl.cossin(x, p=5, q=4)), x)


def test_exceptional_entries():
    """The drivers have no guards here, so this asks only that each comes back with no clean answer."""
    solvers = (np.linalg.eigh, np.linalg.qr, np.linalg.inv, np.linalg.svd)
    for n, solver in itertools.product((2, 60), solvers):
        a = hermitian(random(n, n))
        a[1, 0] = a[0, 1] = np.nan
        try:
            assert not all(np.isfinite(part).all() for part in solver(a))
        except np.linalg.LinAlgError:
            pass


for name, test in list(globals().items()):
    if name.startswith('test_'):
        test()
        print(name)
