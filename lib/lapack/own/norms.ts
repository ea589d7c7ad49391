// lange and its kin, computed from the regions in their catalog entries. They need no vendor.
import { isSafeSum, larger, modulus } from '../../blas/scalars';
import { type FloatArray, isSingle, partsOf, type Precision } from '../../catalog/precision';
import { between, diagonalOf, listOf, type Region } from '../../catalog/regions';
import type { ArrayArgument, Signature, Values } from '../../catalog/signature';

interface Routine {
  readonly precision: Precision;
  readonly signature: Signature;
}

/** Some of a matrix's entries. A matrix is a list of pieces that do not overlap. */
interface Piece {
  readonly data: FloatArray;
  readonly ld: number;
  readonly region: Region;
  /** Array entries per element. */
  readonly parts: number;
  /** Whether imaginary parts are absent or ignored. */
  readonly real: boolean;
  /** The region's entry (i, j) is the matrix's (i + down, j), or if transposed (j, i + down). */
  readonly down?: number;
  readonly transposed?: boolean;
}

type Matrix = readonly Piece[];
type Measure = (re: number, im: number) => number;

const largerPart: Measure = (re, im) => larger(Math.abs(re), Math.abs(im));

/** Visits the magnitudes in each column j of a piece: `count` of them, from row `first`. */
function eachColumn(
  { data, ld, region, parts, real }: Piece,
  measure: Measure,
  visit: (sizes: Float64Array, count: number, first: number, j: number) => void,
): void {
  const longest = Math.min(region.rows, region.below + region.above + 1);
  if (longest <= 0 || region.cols <= 0) return;
  const sizes = new Float64Array(longest);
  for (let j = 0; j < region.cols; j++) {
    const first = region.firstRow(j);
    const count = region.endRow(j) - first;
    const start = region.offset(first, j, ld) * parts;
    for (let i = 0, k = start; i < count; i++, k += parts) {
      sizes[i] = real ? Math.abs(data[k]) : measure(data[k], data[k + 1]);
    }
    if (count > 0) visit(sizes, count, first, j);
  }
}

function largestEntry(matrix: Matrix, measure: Measure): number {
  let largest = 0;
  for (const piece of matrix) {
    eachColumn(piece, measure, (sizes, count) => {
      let most = largest;
      for (let i = 0; i < count; i++) most = larger(most, sizes[i]);
      largest = most;
    });
  }
  return largest;
}

function largestSum(matrix: Matrix, of: 'rows' | 'columns'): number {
  const runsAcross = ({ transposed = false }: Piece): boolean => (of === 'rows') !== transposed;
  const extent = (piece: Piece): number =>
    runsAcross(piece) ? piece.region.rows + (piece.down ?? 0) : piece.region.cols;
  const sums = new Float64Array(Math.max(...matrix.map(extent)));
  for (const piece of matrix) {
    const [across, down] = [runsAcross(piece), piece.down ?? 0];
    eachColumn(piece, modulus, (sizes, count, first, j) => {
      if (across) {
        for (let i = 0; i < count; i++) sums[first + down + i] += sizes[i];
      } else {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += sizes[i];
        sums[j] += sum;
      }
    });
  }
  return sums.reduce(larger, 0);
}

function sumOfSquares(matrix: Matrix, unit: number): number {
  let total = 0;
  for (const piece of matrix) {
    eachColumn(piece, modulus, (sizes, count) => {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const size = unit === 1 ? sizes[i] : sizes[i] / unit;
        sum += size * size;
      }
      total += sum;
    });
  }
  return total;
}

function frobenius(matrix: Matrix): number {
  const plain = sumOfSquares(matrix, 1);
  if (isSafeSum(plain)) return Math.sqrt(plain);
  const largest = largestEntry(matrix, modulus);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  return largest * Math.sqrt(sumOfSquares(matrix, largest));
}

function normOf(letter: string, matrix: Matrix): number {
  if (letter === 'M') return largestEntry(matrix, modulus);
  if (letter === 'X') return largestEntry(matrix, largerPart);
  if (letter === 'I') return largestSum(matrix, 'rows');
  if (letter === 'F' || letter === 'E') return frobenius(matrix);
  return largestSum(matrix, 'columns');
}

/** What the routine reads of each of its arrays. */
function stored({ precision, signature }: Routine, values: Values): Piece[] {
  const arrays = signature.args.filter((arg): arg is ArrayArgument => arg.kind === 'array');
  return arrays.map(({ index, ld, type, reads }) => {
    const parts = type === 'R' ? 1 : partsOf(precision);
    return {
      data: values[index] as FloatArray,
      ld: ld < 0 ? 0 : (values[ld] as number),
      region: listOf(reads(values))[0],
      parts,
      real: parts === 1,
    };
  });
}

const transpose = (piece: Piece): Piece => ({ ...piece, transposed: true });

/** Lays a vector along the diagonal that is `down` rows below the main one. */
function along(vector: Piece, down: number): Piece {
  const length = Math.max(0, vector.region.rows);
  return { ...vector, region: between(length, length, 0, 0), ld: 0, down };
}

type Shape = (pieces: Piece[], routine: Routine) => Matrix;

const general: Shape = (pieces) => pieces;

const tridiagonal: Shape = ([dl, d, du]) => [along(dl, 1), along(d, 0), transpose(along(du, 1))];

const symmetricTridiagonal: Shape = ([d, e], routine) => tridiagonal([e, d, e], routine);

const symmetric: Shape = ([piece], { signature }) => {
  const { region } = piece;
  const diagonal = {
    ...piece,
    region: diagonalOf(region),
    real: piece.real || !!signature.hermitian,
  };
  const side = {
    ...piece,
    region: region.with(region.below === 0 ? { below: -1 } : { above: -1 }),
  };
  return [diagonal, side, transpose(side)];
};

const triangular: Shape = ([piece]) => {
  const { rows, cols, below, above } = piece.region;
  if (below >= 0 && above >= 0) return [piece];
  // A leading dimension of -1 finds every diagonal entry at the start of the array.
  const region = between(rows, cols, 0, 0);
  return [piece, { data: Float64Array.of(1), ld: -1, region, parts: 1, real: true }];
};

function norm(shape: Shape): (routine: Routine, values: Values) => number {
  return (routine, values) => {
    if (routine.signature.empty(values)) return 0;
    const result = normOf(values[0] as string, shape(stored(routine, values), routine));
    return isSingle(routine.precision) ? Math.fround(result) : result;
  };
}

/** By family. Each takes arguments that have been validated. */
export const norms: Record<string, (routine: Routine, values: Values) => number> = {
  lange: norm(general),
  langb: norm(general),
  lanhs: norm(general),
  langt: norm(tridiagonal),
  lanst: norm(symmetricTridiagonal),
  lanht: norm(symmetricTridiagonal),
  lansy: norm(symmetric),
  lanhe: norm(symmetric),
  lansp: norm(symmetric),
  lanhp: norm(symmetric),
  lansb: norm(symmetric),
  lanhb: norm(symmetric),
  lantr: norm(triangular),
  lantp: norm(triangular),
  lantb: norm(triangular),
};
