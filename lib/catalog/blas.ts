// The BLAS and its auxiliaries, from which blas-ec/blas and blas-ec/cblas are generated. What makes
// an argument legal is in native/consistent, which also serves callers outside JavaScript.
import { isComplex, PRECISIONS, type Precision } from './precision';

export type OptionKind = 'transpose' | 'uplo' | 'diag' | 'side';

/** A 'scalar' is complex in a complex routine, and a 'real' never is. */
export type BlasKind = OptionKind | 'integer' | 'scalar' | 'real' | 'array';

/** What a function returns. Positions are 0-based in CBLAS, where a 'search' may give -1. */
export type BlasResult = 'scalar' | 'real' | 'position' | 'search';

export interface BlasArgument {
  name: string;
  kind: BlasKind;
  doc: string;
  /** Whether the caller passes it. */
  passed: boolean;
  /** The property of the result under which Netlib's output scalar comes back. */
  returnedAs?: string;
}

export interface BlasRoutine {
  name: string;
  precision: Precision;
  /** Absent for the auxiliaries, which Netlib keeps in LAPACK. */
  level?: number;
  summary: string;
  /** In Netlib's order. */
  arguments: BlasArgument[];
  returns?: BlasResult;
}

const ARGUMENTS: Record<string, readonly [BlasKind, string]> = {
  trans: ['transpose', 'What op does: nothing, transpose, or conjugate and transpose.'],
  transa: ['transpose', 'What op does to A: nothing, transpose, or conjugate and transpose.'],
  transb: ['transpose', 'What op does to B: nothing, transpose, or conjugate and transpose.'],
  uplo: ['uplo', 'Which triangle is stored, upper or lower. The other is not touched.'],
  diag: ['diag', 'Whether the diagonal of A is taken as ones (unit) or read (non-unit).'],
  side: ['side', 'Whether A is on the left or on the right.'],
  m: ['integer', 'The number of rows.'],
  n: ['integer', 'The number of columns, or of elements in a vector.'],
  k: ['integer', 'The inner dimension of a product, or the number of off-diagonals in a band.'],
  kl: ['integer', 'The number of diagonals below the main one.'],
  ku: ['integer', 'The number of diagonals above the main one.'],
  alpha: ['scalar', 'When it is 0, the operands that it multiplies are not read.'],
  beta: ['scalar', 'When it is 0, the old contents of the output are not read.'],
  factor: ['scalar', 'Every element is multiplied, even by 0.'],
  sb: ['real', 'The start of the sum.'],
  a: ['array', 'The matrix A.'],
  b: ['array', 'The matrix B.'],
  c: ['array', 'The matrix C.'],
  ap: ['array', 'The stored triangle of A, packed.'],
  x: ['array', 'The vector x.'],
  y: ['array', 'The vector y.'],
  param: ['array', 'The transformation H, as [flag, h11, h21, h12, h22].'],
  lda: ['integer', 'The leading dimension of A, in elements.'],
  ldb: ['integer', 'The leading dimension of B, in elements.'],
  ldc: ['integer', 'The leading dimension of C, in elements.'],
  incx: ['integer', 'The distance between elements of x.'],
  incy: ['integer', 'The distance between elements of y.'],
  stridea: ['integer', 'The distance from one A to the next, in elements; 0 if all share one.'],
  strideb: ['integer', 'The distance from one B to the next, in elements.'],
  stridec: ['integer', 'The distance from one C to the next, in elements.'],
  stridex: ['integer', 'The distance from one x to the next, in elements; 0 if all share one.'],
  stridey: ['integer', 'The distance from one y to the next, in elements.'],
  batchSize: ['integer', 'The number of problems.'],
};

/** Reads `name`, `name:kind`, `name:kind>result` (in and out) or `:kind>result` (out). */
function parseArgument(text: string): BlasArgument {
  const [declaration, returnedAs] = text.split('>') as [string, string?];
  const [name, kind] = declaration.split(':') as [string, BlasKind?];
  const [usualKind, usualDoc] = ARGUMENTS[name] ?? [];
  const doc = usualDoc && !(kind && usualKind === 'array') ? usualDoc : `The scalar ${name}.`;
  return {
    name: name || `${returnedAs}`,
    kind: kind ?? usualKind,
    doc,
    passed: !!name,
    returnedAs,
  };
}

type Names = Partial<Record<Precision, string>>;

function named(pattern: string, precisions: readonly Precision[]): Names {
  return Object.fromEntries(precisions.map((p) => [p, pattern.replace('?', p)]));
}

const all = (pattern: string) => named(pattern, PRECISIONS);
const real = (pattern: string) => named(pattern, ['s', 'd']);
const complex = (pattern: string) => named(pattern, ['c', 'z']);
const realOrComplex = (ifReal: string, ifComplex: string) => ({
  ...real(ifReal),
  ...complex(ifComplex),
});

/** In a summary, ᴴ and "Hermitian" become ᵀ and "symmetric" for real data. */
type Family = readonly [names: Names, signature: string, summary: string, returns?: BlasResult];

const X = 'n x incx';
const XY = 'n x incx y incy';
const FULL = 'm n a lda';

// prettier-ignore
const LEVEL_1: Family[] = [
  [all('?swap'), XY, 'Exchanges x and y.'],
  [all('?copy'), XY, 'y ← x.'],
  [all('?scal'), 'n factor x incx', 'x ← factor·x.'],
  [{ c: 'csscal', z: 'zdscal' }, 'n factor:real x incx', 'x ← factor·x, for a real factor.'],
  [all('?axpy'), 'n alpha x incx y incy', 'y ← alpha·x + y.'],
  [all('?axpby'), 'n alpha x incx beta y incy', 'y ← alpha·x + beta·y.'],
  [realOrComplex('?dot', '?dotu'), XY, 'xᵀ·y.', 'scalar'],
  [complex('?dotc'), XY, 'xᴴ·y.', 'scalar'],
  [{ s: 'sdsdot' }, 'n sb x incx y incy', 'sb + xᵀ·y, summed in double precision.', 'real'],
  [{ s: 'dsdot' }, XY, 'xᵀ·y, summed and returned in double precision.', 'real'],
  [{ ...real('?nrm2'), c: 'scnrm2', z: 'dznrm2' }, X, '‖x‖₂, without needless overflow or underflow.', 'real'],
  [{ ...real('?asum'), c: 'scasum', z: 'dzasum' }, X, 'The sum of |re| + |im| over x.', 'real'],
  [{ c: 'scabs1', z: 'dcabs1' }, 'z:scalar', '|re| + |im|.', 'real'],
  [all('i?amax'), X, 'Finds the first NaN, else the first Inf, else the first largest |re| + |im|.', 'position'],
  [{ ...real('?rot'), c: 'csrot', z: 'zdrot' }, `${XY} c:real s:real`, '(x, y) ← (c·x + s·y, c·y − s·x).'],
  [real('?rotg'), 'x:real>r y:real>z :real>c :real>s', 'The rotation that takes (x, y) to (r, 0); z encodes c and s.'],
  [complex('?rotg'), 'x:scalar>r y:scalar :real>c :scalar>s', 'The rotation that takes (x, y) to (r, 0).'],
  [real('?rotm'), `${XY} param`, '(x, y) ← H·(x, y), for a modified Givens transformation H.'],
  [real('?rotmg'), 'd1:real>d1 d2:real>d2 x1:real>x1 y1:real param', 'Writes the modified Givens transformation that zeroes the second part of (√d1·x1, √d2·y1).'],
];

// prettier-ignore
const LEVEL_2: Family[] = [
  [all('?gemv'), 'trans m n alpha a lda x incx beta y incy', 'y ← alpha·op(A)·x + beta·y, for an m×n A.'],
  [all('?gbmv'), 'trans m n kl ku alpha a lda x incx beta y incy', 'y ← alpha·op(A)·x + beta·y, for an m×n band A.'],
  [realOrComplex('?symv', '?hemv'), 'uplo n alpha a lda x incx beta y incy', 'y ← alpha·A·x + beta·y, for a Hermitian A.'],
  [realOrComplex('?sbmv', '?hbmv'), 'uplo n k alpha a lda x incx beta y incy', 'y ← alpha·A·x + beta·y, for a Hermitian band A.'],
  [realOrComplex('?spmv', '?hpmv'), 'uplo n alpha ap x incx beta y incy', 'y ← alpha·A·x + beta·y, for a packed Hermitian A.'],
  [all('?trmv'), 'uplo trans diag n a lda x incx', 'x ← op(A)·x, for a triangular A.'],
  [all('?tbmv'), 'uplo trans diag n k a lda x incx', 'x ← op(A)·x, for a triangular band A.'],
  [all('?tpmv'), 'uplo trans diag n ap x incx', 'x ← op(A)·x, for a packed triangular A.'],
  [all('?trsv'), 'uplo trans diag n a lda x incx', 'x ← op(A)⁻¹·x, for a triangular A.'],
  [all('?tbsv'), 'uplo trans diag n k a lda x incx', 'x ← op(A)⁻¹·x, for a triangular band A.'],
  [all('?tpsv'), 'uplo trans diag n ap x incx', 'x ← op(A)⁻¹·x, for a packed triangular A.'],
  [realOrComplex('?ger', '?geru'), 'm n alpha x incx y incy a lda', 'A ← alpha·x·yᵀ + A.'],
  [complex('?gerc'), 'm n alpha x incx y incy a lda', 'A ← alpha·x·yᴴ + A.'],
  [realOrComplex('?syr', '?her'), 'uplo n alpha:real x incx a lda', 'A ← alpha·x·xᴴ + A, for a Hermitian A.'],
  [realOrComplex('?spr', '?hpr'), 'uplo n alpha:real x incx ap', 'A ← alpha·x·xᴴ + A, for a packed Hermitian A.'],
  [realOrComplex('?syr2', '?her2'), 'uplo n alpha x incx y incy a lda', 'A ← alpha·x·yᴴ + y·(alpha·x)ᴴ + A, for a Hermitian A.'],
  [realOrComplex('?spr2', '?hpr2'), 'uplo n alpha x incx y incy ap', 'A ← alpha·x·yᴴ + y·(alpha·x)ᴴ + A, for a packed Hermitian A.'],
];

// prettier-ignore
const LEVEL_3: Family[] = [
  [all('?gemm'), 'transa transb m n k alpha a lda b ldb beta c ldc', 'C ← alpha·op(A)·op(B) + beta·C, for an m×n C.'],
  [all('?gemmtr'), 'uplo transa transb n k alpha a lda b ldb beta c ldc', 'One triangle of C ← alpha·op(A)·op(B) + beta·C.'],
  [all('?symm'), 'side uplo m n alpha a lda b ldb beta c ldc', 'C ← alpha·A·B + beta·C, or alpha·B·A + beta·C, for a symmetric A.'],
  [complex('?hemm'), 'side uplo m n alpha a lda b ldb beta c ldc', 'C ← alpha·A·B + beta·C, or alpha·B·A + beta·C, for a Hermitian A.'],
  [all('?syrk'), 'uplo trans n k alpha a lda beta c ldc', 'C ← alpha·op(A)·op(A)ᵀ + beta·C, for a symmetric C.'],
  [complex('?herk'), 'uplo trans n k alpha:real a lda beta:real c ldc', 'C ← alpha·op(A)·op(A)ᴴ + beta·C, for a Hermitian C.'],
  [all('?syr2k'), 'uplo trans n k alpha a lda b ldb beta c ldc', 'C ← P + Pᵀ + beta·C, where P = alpha·op(A)·op(B)ᵀ, for a symmetric C.'],
  [complex('?her2k'), 'uplo trans n k alpha a lda b ldb beta:real c ldc', 'C ← P + Pᴴ + beta·C, where P = alpha·op(A)·op(B)ᴴ, for a Hermitian C.'],
  [all('?trmm'), 'side uplo transa diag m n alpha a lda b ldb', 'B ← alpha·op(A)·B, or alpha·B·op(A), for a triangular A.'],
  [all('?trsm'), 'side uplo transa diag m n alpha a lda b ldb', 'B ← alpha·op(A)⁻¹·B, or alpha·B·op(A)⁻¹, for a triangular A.'],
];

// prettier-ignore
const BATCHES: Family[] = [
  [all('?gemm_batch_strided'), 'transa transb m n k alpha a lda stridea b ldb strideb beta c ldc stridec batchSize', 'C ← alpha·op(A)·op(B) + beta·C, for each problem of a batch.'],
  [all('?gemv_batch_strided'), 'trans m n alpha a lda stridea x incx stridex beta y incy stridey batchSize', 'y ← alpha·op(A)·x + beta·y, for each problem of a batch.'],
  [all('?trsm_batch_strided'), 'side uplo transa diag m n alpha a lda stridea b ldb strideb batchSize', 'B ← alpha·op(A)⁻¹·B, or alpha·B·op(A)⁻¹, for each problem of a batch.'],
];

// prettier-ignore
const AUXILIARY: Family[] = [
  [complex('i?max1'), X, 'Finds the first NaN, else the first Inf, else the first largest modulus.', 'position'],
  [all('?lassq'), `${X} scale:real>scale sumsq:real>sumsq`, 'Adds ‖x‖₂² to scale²·sumsq, without needless overflow or underflow.'],
  [all('?lartg'), 'f:scalar g:scalar :real>c :scalar>s :scalar>r', 'The rotation that takes (f, g) to (r, 0), with c ≥ 0.'],
  [real('?lartgp'), 'f:real g:real :real>c :real>s :real>r', 'The rotation that takes (f, g) to (r, 0), with r ≥ 0.'],
  [real('?ladiv'), 'a:real b:real c:real d:real :real>p :real>q', 'p + iq = (a + ib) / (c + id), without needless overflow or underflow.'],
  [complex('?ladiv'), 'x:scalar y:scalar', 'x / y, without needless overflow or underflow.', 'scalar'],
  [all('ila?fv'), X, 'Finds the first nonzero element of x. NaN is nonzero.', 'search'],
  [all('ila?lv'), X, 'Finds the last nonzero element of x. NaN is nonzero.', 'search'],
  [all('ila?fr'), FULL, 'Finds the first nonzero row of A. NaN is nonzero.', 'search'],
  [all('ila?lr'), FULL, 'Finds the last nonzero row of A. NaN is nonzero.', 'search'],
  [all('ila?fc'), FULL, 'Finds the first nonzero column of A. NaN is nonzero.', 'search'],
  [all('ila?lc'), FULL, 'Finds the last nonzero column of A. NaN is nonzero.', 'search'],
];

function routinesOf([names, signature, summary, returns]: Family, level?: number): BlasRoutine[] {
  return (Object.entries(names) as [Precision, string][]).map(([precision, name]) => ({
    name,
    precision,
    level,
    summary: isComplex(precision)
      ? summary
      : summary.replaceAll('ᴴ', 'ᵀ').replace('Hermitian', 'symmetric'),
    arguments: signature.split(' ').map(parseArgument),
    returns,
  }));
}

export const BLAS_ROUTINES: readonly BlasRoutine[] = [
  ...[LEVEL_1, LEVEL_2, LEVEL_3].flatMap((families, i) =>
    families.flatMap((family) => routinesOf(family, i + 1)),
  ),
  ...AUXILIARY.flatMap((family) => routinesOf(family)),
];

/** Named as MKL's are. */
export const BLAS_BATCHES: readonly BlasRoutine[] = BATCHES.flatMap((family) => routinesOf(family));

/** Whether a routine has a matrix argument, so that its CBLAS form takes a layout first. */
export function takesLayout(routine: BlasRoutine): boolean {
  return routine.arguments.some(({ name }) => name === 'lda' || name === 'ap');
}

/** A function writes no array. A subroutine writes its last, or both vectors if it mixes them. */
export function writesTo(routine: BlasRoutine, array: string): boolean {
  if (routine.returns || routine.name.endsWith('lassq')) return false;
  if (/(swap|rotm?)$/.test(routine.name)) return array === 'x' || array === 'y';
  return array === routine.arguments.findLast(({ kind }) => kind === 'array')?.name;
}

export function isOption(kind: BlasKind): kind is OptionKind {
  return kind === 'transpose' || kind === 'uplo' || kind === 'diag' || kind === 'side';
}
