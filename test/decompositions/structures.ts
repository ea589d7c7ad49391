// Matrices whose symmetries leave the QR iteration's shifts with no eigenvalue to prefer. Each is made as in
// kinds.ts, with a weak coupling of a size that is drawn anew.
import { Matrix } from '../lapack/harness/matrix';

/** `entry(i, j, coupling, order)` gives the entries, for a coupling from below ε to near 1. */
const coupled = (entry) => (c, m, n) => {
  const coupling = (c.eps / 4) ** Math.abs(c.random.signed());
  return Matrix.of(m, n, (i, j) => entry(i, j, coupling, Math.max(m, n)));
};

/** Tridiagonal, with a weak link between each two blocks of `size` rows. The signs are those above the diagonal. */
const chain = (size, strong, weak, diagonal = 0) =>
  coupled((i, j, coupling) => {
    if (Math.abs(i - j) !== 1) return i === j ? diagonal : 0;
    const [link, sign] = Math.max(i, j) % size === 0 ? [coupling, weak] : [1, strong];
    return i > j ? link : sign * link;
  });

/** Cyclic blocks of `size` rows, with this sign in the corner, which are weakly joined in one cycle. */
const cycles = (size, sign) =>
  coupled((i, j, coupling, order) => {
    if (i % size === 0 && j === i + size - 1) return sign;
    if (i !== (j + 1) % order) return 0;
    return i % size === 0 ? coupling : 1;
  });

/** A matrix of four square blocks, made from a stiffness K that is weakly coupled along a chain. */
const mechanical = (blocks) =>
  coupled((i, j, coupling, order) => {
    const half = Math.ceil(order / 2);
    const distance = Math.abs((i % half) - (j % half));
    const [identity, stiffness] = [Number(distance === 0), [1, coupling][distance] ?? 0];
    return blocks(identity, stiffness)[Math.floor(i / half)][Math.floor(j / half)];
  });

export const STRUCTURES = {
  'coupled oscillators': chain(2, -1, -1),
  'damped oscillators': chain(2, -1, -1, -0.5),
  'oscillators that repel': chain(2, -1, 1),
  'swaps with a skew coupling': chain(2, 1, -1),
  'swaps with a symmetric coupling': chain(2, 1, 1),
  'skew triples': chain(3, -1, -1),
  'skew quadruples': chain(4, -1, -1),
  'a ring of oscillators': cycles(2, -1),
  'a ring of swaps': cycles(2, 1),
  'a ring of 3-cycles': cycles(3, 1),
  'a ring of skew 4-cycles': cycles(4, -1),
  'Hamiltonian, stable': mechanical((one, k) => [
    [0, one],
    [-k, 0],
  ]),
  'Hamiltonian, unstable': mechanical((one, k) => [
    [0, one],
    [k, 0],
  ]),
  'Hamiltonian, gyroscopic': mechanical((one, k) => [
    [k - one, one],
    [-one, one - k],
  ]),
  'symplectic, elliptic': mechanical((one, k) => [
    [k, -one],
    [one, 0],
  ]),
  'symplectic, parabolic': mechanical((one, k) => [
    [2 * k, -one],
    [one, 0],
  ]),
  'unevenly scaled oscillators': coupled((i, j, coupling) => {
    if (i >> 1 === j >> 1) return [coupling * (j - i), 0, (j - i) / 4][1 + i - j];
    return Math.abs(i - j) === 1 || j === i + 3 ? coupling ** 2 : 0;
  }),
  'a graded checkerboard': coupled((i, j, coupling, order) =>
    (i + j) % 2 === 1 ? Math.sqrt(coupling) ** ((order + i - j) / order) : 0,
  ),
};
