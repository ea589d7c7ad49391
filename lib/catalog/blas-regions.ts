// What a BLAS call reads and writes of each array. It follows from the routine's name and the names
// of its arguments, in the terms of column-major storage.
import { writesTo, type BlasRoutine } from './blas';
import { at, band, full, packed, Region, Storage, strided, vector } from './regions';
import { symmetric, symmetricBand, symmetricPacked, triangle, triangularBand } from './regions';

/** A call's scalars by name. Its options are Netlib's letters. */
export type Scalars = Readonly<Record<string, number>> &
  Readonly<Record<'trans' | 'transa' | 'transb' | 'uplo' | 'diag' | 'side', string>>;

/** Such as 'gemm', for zgemm and for dgemm_batch_strided. */
export function familyOf({ name }: BlasRoutine): string {
  return name.replace(/^(zd(?=scal|rot)|cs(?=scal|rot)|.)|_batch_strided$/g, '');
}

const turned = (trans: string, rows: number, cols: number) =>
  trans === 'N' ? full(rows, cols) : full(cols, rows);

function matrixOf(family: string, name: string, given: Scalars): Region {
  const { n, m = n, k, kl, ku, trans, transa, transb, uplo, diag, side } = given;
  if (name === 'c') return 'm' in given ? full(m, n) : symmetric(uplo, n);
  if (family.startsWith('gemm')) return name === 'a' ? turned(transa, m, k) : turned(transb, k, n);
  if (family.endsWith('k')) return turned(trans, n, k);
  if (name === 'b' || family.startsWith('ge')) return full(m, n);
  const order = side === 'L' ? m : n;
  const [symmetry, storage] = family;
  if (symmetry === 'g') return band(m, n, kl, ku);
  if (storage === 'p') return diag ? packed(uplo, n, diag) : symmetricPacked(uplo, n);
  if (storage === 'b') return diag ? triangularBand(uplo, n, k, diag) : symmetricBand(uplo, n, k);
  return diag ? triangle(uplo, order, diag) : symmetric(uplo, order);
}

function vectorOf(family: string, name: string, given: Scalars): Region {
  const { n, m = n, trans = 'T', [`inc${name}`]: inc } = given;
  if (family === 'scal' && inc < 1) return vector(0);
  return strided((name === 'x') === (trans === 'N') ? n : m, inc);
}

export const isVector = (name: string): boolean => name === 'x' || name === 'y';

/** A vector is a row whose stride is its increment. */
export function regionOf(routine: BlasRoutine, name: string, given: Scalars): Region {
  return (isVector(name) ? vectorOf : matrixOf)(familyOf(routine), name, given);
}

/** The entries of rotm's `param` that count, given the first. */
export function parameterRegions(flag: number): Region[] {
  const entries = (first: number, count: number) => at(first, 1, vector(count));
  if (flag === -2) return [entries(1, 1)];
  if (flag < 0) return [entries(1, 5)];
  return flag === 0 ? [entries(1, 1), entries(3, 2)] : [entries(1, 2), entries(5, 1)];
}

/** The same entries of a row-major array, which is the column-major array of the transpose. */
export function byRows(region: Region): Region {
  const { rows, cols, below, above } = region;
  const isPacked = region.storage === Storage.PackedUpper || region.storage === Storage.PackedLower;
  const other = region.storage === Storage.PackedUpper ? Storage.PackedLower : Storage.PackedUpper;
  return new Region(cols, rows, above, below).with({
    storage: isPacked ? other : region.storage,
    diagonalRow: region.storage === Storage.Band ? Math.max(0, below) : 0,
    symmetric: region.symmetric,
  });
}

/** Whether the contents of an array on entry count, given which of alpha and beta are zero. */
export function isRead(routine: BlasRoutine, name: string, isZero: (name: string) => boolean) {
  if (!writesTo(routine, name)) return !isZero('alpha');
  const family = familyOf(routine);
  if (family === 'copy' || family === 'rotmg') return false;
  return !isZero(/^tr.m$/.test(family) ? 'alpha' : 'beta');
}
