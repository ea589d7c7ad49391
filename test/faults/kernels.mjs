// Faults in the native kernels. table.mjs explains the notation.
import { accuracy, recipes, tests } from './suites.mjs';

const LAPACK = 'native/kernels/lapack';
const SIMD = 'native/kernels/simd';

const everySize = (area) => [
  accuracy(area, 'small', 'z'),
  accuracy(area, 'divided', 'd'),
  accuracy(area, 'large', 'd'),
];

const PANELS = accuracy('panels', 'large', 'z');

export const KERNELS = {
  LU: {
    tests: [tests('drivers/factorizations', 'precision .?z.? ge'), recipes('.gb(sv|trf|trs)')],
    [`${LAPACK}/solve/lu.cc`]: {
      'earlier columns miss later interchanges':
        '«interchange(middle, end, first, middle - first); →»',
      'a zero pivot is counted within its leaf': 'firstZeroPivot_ = «first + zero → zero»',
      'the last zero pivot is reported': 'if (zero != 0 && «firstZeroPivot_ == 0 → true»)',
      'the adjoint is taken for the transpose':
        'u.conjugated = «op == Transpose::Conjugate → false»',
    },
    [`${LAPACK}/solve/band.cc`]: {
      'fill-in stops a column short': 'std::min(«row + ku_ + 1 → row + ku_», a_.cols)',
      'a transposed band solve adds': 'x[j] = «x[j] - sum → x[j] + sum»',
    },
  },

  Cholesky: {
    tests: [tests('drivers/factorizations', 'precision .?z.? with')],
    [`${LAPACK}/solve/cholesky.cc`]: {
      'the update is added': 'syrk(«T(-1) → T(1)», upper',
      'a failure is counted within its half': 'failed ? «half + failed → failed» : 0',
    },
  },

  inverse: {
    tests: [recipes('z(getri|trtri|potri|gecon)'), accuracy('systems', 'large', 'd')],
    [`${LAPACK}/solve/inverse.cc`]: {
      'a sum drops its first term': 'for (Index k = «i + 1 → i + 2»; k < j; ++k)',
      'the first interchange is not undone': 'for (Index j = n - 1; «j >= 0 → j > 0»; --j)',
      'the panels do not see each other':
        '«gemm<T>(T(-1), a.from(0, end), l.from(end, 0), T(1), x); →»',
    },
    [`${LAPACK}/solve/condition.cc`]: {
      'the estimator looks at the wrong column': 'return «i == column → i == (column + 1) % n»;',
    },
  },

  QR: {
    tests: [...everySize('QR'), accuracy('QR', 'large', 'z')],
    [`${LAPACK}/qr/householder.cc`]: {
      'a tiny column is not scaled':
        'if («exponent != 0 → false») { scaleByPowerOfTwo(x, -exponent)',
      'a complex corner alone is not reflected': 'norm == 0 && «imagPart(alpha) == 0 → true» &&',
      'the last piece of a tall product is dropped':
        'piece < «pieces.count() → pieces.count() - 1»;',
    },
    [`${LAPACK}/qr/qr.cc`]: {
      'tau is not conjugated': 'weights[k] = -«conjugate(tau[j]) → tau[j]» *',
      'R is not scaled back': '«scales.restore(a, 0); →»',
    },
    [`${LAPACK}/qr/workpiece.cc`]: {
      'a reflector keeps the head of an earlier one': 'std::max<Index>(0, «row - 2 → row - 1»)',
    },
  },

  'pivoted QR': {
    tests: [accuracy('QR', 'small', 'z'), recipes('.geqp3'), accuracy('tall panels', 'large', 'z')],
    [`${LAPACK}/qr/pivoted.cc`]: {
      'the last column is never the pivot':
        '{lengths_ + first, «room_.rows - first → std::max<Index>(room_.rows - first - 1, 1)»}',
      'a norm stays behind in an interchange': '«each[longest] = each[first]; → (void)each;»',
      'cancelled norms are not measured again':
        'if («!lengths_.isStale(first + k) → true») continue',
      'a panel goes on with cancelled norms': 'hasStale |= «lengths_.isStale(k) → false»;',
      'pinned columns are not kept first': 'if («!isPinned → true») continue',
    },
  },

  'least squares': {
    tests: [
      recipes('zgels[yd]'),
      accuracy('least squares', 'small', 'z'),
      accuracy('least squares', 'divided', 'd'),
    ],
    [`${LAPACK}/qr/pivoted.cc`]: {
      'the rank ignores its cutoff': 'low < «cutoff → Real<T>(0)» * largest',
      'the estimate of the least value forgets its vector':
        '«scal(a == 0 ? T(old) : alpha / a * old, x); →»',
      'Z is applied in the wrong order': 'const Index i = «adjoint → !adjoint» ? tails.rows',
    },
    [`${LAPACK}/svd/divide.cc`]: {
      'negligible directions stay in the solution': 'y(i, j) / value : «0 * y(i, j) → y(i, j)»',
    },
    [`${LAPACK}/secular/join.cc`]: {
      'deflating rotations are undone the wrong way': 'rotate(*g, «-1 → 1»)',
    },
  },

  eigh: {
    tests: [...everySize('eigh'), tests('decompositions/hazards', 'graded tridiagonal'), PANELS],
    [`${LAPACK}/symmetric/tridiagonal.cc`]: {
      'a weight is not conjugated': '«conjugate(pairs_(j, k ^ 1)) → pairs_(j, k ^ 1)»',
    },
    [`${LAPACK}/symmetric/tridiagonal_qr.cc`]: {
      'it deflates a hundred times too soon':
        'tolerance = «epsilon * epsilon / 4 → epsilon * epsilon * 2500»',
      'a zero pivot loses its term, without vectors': 'pivot = «previousC * e[i] → 0.0»',
    },
    [`${LAPACK}/symmetric/divide.cc`]: {
      'graded values are found by joins': '|| «isGraded(matrix) → false»)',
      'the coupling loses its sign': '«std::copysign(half, beside) → half» *',
    },
    [`${LAPACK}/secular/join.cc`]: {
      'a deflated value is not moved': 'moved = squared ? 0 : «gap * g.s * g.s → 0.0»',
      'a join deflates a thousand times too soon':
        'unit, «2 * epsilon → 2000 * epsilon» * (size / unit), epsilon)',
    },
  },

  SVD: {
    tests: [tests('decompositions/singular-values'), ...everySize('SVD')],
    [`${LAPACK}/svd/dqds.cc`]: {
      'the last row drops what it has yet to take in':
        'block.shifts.plus(«last.q + last.e → last.q»);',
      'a share may underflow':
        'if («share >= std::numeric_limits<double>::min() → true» || part == 0)',
    },
    [`${SIMD}/qd.h`]: {
      'the shift is taken from a rounded product':
        'pivot = «__builtin_fma(pivot, ratio, -shift) → pivot * ratio - shift»;',
    },
    [`${LAPACK}/svd/bidiagonal.cc`]: {
      'a tiny row takes the short cut':
        '«std::abs(beta) / unit * std::min<R>(std::abs(beta), 1) >= leastSafe<R> → true»',
      'e is not scaled back': '«scaleByPowerOfTwo(Vector<R>{e, steps - 1}, exponent); →»',
    },
    [`${LAPACK}/svd/bidiagonal_qr.cc`]: {
      'it deflates a hundred times too soon': 'tolerance = «2 → 200» * matrix.epsilon',
      'a vector keeps the sign of a negative value': '«right.negate(i); →»',
      'the sweep without a shift drops a cosine': 'd[e.n] = «last * h.c → last»',
    },
    [`${LAPACK}/svd/divide.cc`]: {
      'the bulge of a wide leaf has the wrong sign': 'bulge = «-g.s → g.s» *',
    },
  },

  eig: {
    tests: [
      recipes('[dz]ge(ev|bak)'),
      tests('decompositions/convergence'),
      tests('decompositions/balancing'),
      accuracy('eig', 'small', 'd'),
      accuracy('eig', 'large', 'z'),
      accuracy('eig', 'large', 'd'),
      PANELS,
    ],
    [`${LAPACK}/schur/balance.cc`]: {
      'counts do not move with their columns': '«std::swap(inColumn[from], inColumn[to]); →»',
      'left vectors are scaled as right ones': '«x[i] / record[i] → x[i] * record[i]»',
      'the first interchange is not undone': 'permutes && «i >= 0 → i > 0»; --i',
    },
    [`${LAPACK}/schur/hessenberg.cc`]: {
      'a weight is not conjugated': '«conjugate(v(j - 1, k)) → v(j - 1, k)»',
    },
    [`${LAPACK}/schur/iteration.cc`]: {
      'there are no exceptional shifts': 'step = «iterations % exceptionalEvery → 1»;',
      'no shift is nudged': 'if («round > 0 && step == exceptionalEvery / 2 → false»)',
      'the spike is not conjugated': 'coupling * «conjugate(v(0, j)) → v(0, j)»',
      'a pair deflates by half of its spike':
        '«spike = std::max(spike, magnitude(v(0, row + 1))); →»',
    },
    [`${LAPACK}/schur/eigenvectors.cc`]: {
      'a repeated eigenvalue divides by zero': '«magnitude(pivot) < least → false» ? S(least)',
      'substitution may overflow': 'if («size > limit * allowed → false»)',
      'a pair is normalized by its real part': 'width == 2 ? «nrm2(x.column(1)) → Real<T>(0)» : 0',
    },
  },

  'lanes of systems': {
    tests: [tests('stacks/agreement', '^(solve|inv|det|cholesky) ')],
    [`${SIMD}/across_systems.h`]: {
      'the pivot is compared with the diagonal only': '«size = Larger{}(candidate, size); →»',
      'a determinant loses its sign': '«-a(k, k) → a(k, k)» : a(k, k)',
      'Cholesky takes a zero pivot': '«a(k, k) > 0 → a(k, k) >= 0»',
      'the bound on the condition drops a term':
        '«bound[i] = fused(absolute<R>(a(i, k)), bound[k], bound[i]); →»',
    },
  },

  'lanes of decompositions': {
    tests: [
      tests('stacks/agreement', '^(qr|eigh|svd) .* good items'),
      accuracy('QR', 'small', 'd'),
      accuracy('eigh', 'small', 'd'),
      accuracy('SVD', 'small', 'd'),
    ],
    [`${SIMD}/across_reflectors.h`]: {
      'a reflector cancels': 'beta = «(BitVec<R>)alpha < 0 → (BitVec<R>)alpha >= 0» ? norm',
      'a column that underflows is reflected':
        '«~reflects | (squares >= leastSafe<R>) → ~BitVec<R>{}»',
      'a sweep drops a cosine': '«e[i + 1] *= c; →»',
    },
    [`${SIMD}/across_svd.h`]: {
      'Jacobi stops a hundred times too soon': 'tolerance = «a.rows → a.rows * 10000» * epsilon<R>',
      'vanishing columns are kept': '«fit &= (first >= vanishing) & (second >= vanishing); →»',
    },
  },
};
