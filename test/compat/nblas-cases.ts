// Random calls that the real nblas gets right.
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { arrayTypeOf, isComplex } from '#lib/catalog/precision';

const OPTIONS = {
  transpose: [111, 112, 113],
  uplo: [121, 122],
  diag: [131, 132],
  side: [141, 142],
};

/** Entries stay away from zero, so that any of them can be a diagonal to divide by. */
const filled = (random, Type, length) =>
  Type.from({ length }, () => random.pick([-1, 1]) * (1.5 + random.signed() / 2));

function paramOf(random, Type) {
  return Type.of(random.pick([-2, -1, 0, 1]), ...filled(random, Type, 4));
}

/** The arguments of rotg and rotmg, whose scalars are arrays. */
function rotationOf(random, family, Type) {
  const cell = () => filled(random, Type, 1);
  if (family === 'rotg') return [cell(), cell(), cell(), cell()];
  return [cell().map(Math.abs), cell().map(Math.abs), cell(), cell()[0], new Type(5)];
}

/** A call of a routine with a precision letter, such as dgemm. */
export function routineCase(random, name) {
  const { precision, arguments: declared } = BLAS_ROUTINES.find((entry) => entry.name === name);
  const Type = arrayTypeOf(precision);
  if (/rotm?g$/.test(name)) return { Type, args: rotationOf(random, name.slice(1), Type) };

  // Vendors differ over a lone vector that runs backwards.
  const increments = declared.length > 4 ? [1, 2, -1, -2] : [1, 2];
  const args = declared.map(({ name: argument, kind }) => {
    // The complex symmetric updates have no conjugating form.
    if (kind === 'transpose' && /^[cz]syr/.test(name)) return random.pick([111, 112]);
    if (kind in OPTIONS) return random.pick(OPTIONS[kind]);
    if (argument === 'param') return paramOf(random, Type);
    if (kind === 'array') return filled(random, Type, 100);
    if (kind === 'scalar' && isComplex(precision)) return filled(random, Type, 2);
    if (kind !== 'integer') return random.pick([0, 1, random.signed(), random.signed()]);
    if (argument.startsWith('inc')) return random.pick(increments);
    return argument.startsWith('ld') ? 9 + random.below(2) : random.below(5);
  });
  return { Type, args };
}

/** Required arguments, then optional ones. Matrices are square: nblas mistakes other shapes. */
const SHORTHANDS = {
  'asum nrm2 iamax': ['x'],
  'copy dot swap': ['x x'],
  axpy: ['x x', 'scalar'],
  scal: ['x scalar'],
  rot: ['x x scalar scalar'],
  rotm: ['x x param'],
  gbmv: ['a x x', 'band band scalar scalar transpose'],
  gemv: ['a x x', 'scalar scalar transpose'],
  ger: ['a x x', 'scalar'],
  sbmv: ['a x x', 'band uplo scalar scalar'],
  'spmv symv': ['a x x', 'uplo scalar scalar'],
  'spr syr': ['a x', 'uplo scalar'],
  'spr2 syr2': ['a x x', 'uplo scalar'],
  'tbmv tbsv tpmv tpsv trmv trsv': ['a x', 'uplo transpose diag'],
  gemm: ['a a a n n n', 'transpose transpose scalar scalar'],
  symm: ['a a a n n', 'side uplo scalar scalar'],
  syrk: ['a a n n', 'uplo transpose scalar scalar'],
  syr2k: ['a a a n n', 'uplo transpose scalar scalar'],
  'trmm trsm': ['a a n n', 'side uplo transpose diag scalar'],
};

/** A call of a shorthand, such as gemm, that leaves a random number of arguments to default. */
export function shorthandCase(random, name) {
  const Type = random.pick([Float32Array, Float64Array]);
  if (/rotm?g$/.test(name)) return { Type, args: rotationOf(random, name, Type) };

  const key = Object.keys(SHORTHANDS).find((names) => names.split(' ').includes(name));
  const [required, optional = []] = SHORTHANDS[key].map((list) => list.split(' '));
  const n = 3 + random.below(3);
  const make = {
    n: () => n,
    x: () => filled(random, Type, n),
    a: () => filled(random, Type, n * n),
    band: () => random.below(2),
    scalar: () => random.signed(),
    param: () => paramOf(random, Type),
  };
  const kinds = [...required, ...optional.slice(0, random.below(optional.length + 1))];
  return { Type, args: kinds.map((kind) => make[kind]?.() ?? random.pick(OPTIONS[kind])) };
}
