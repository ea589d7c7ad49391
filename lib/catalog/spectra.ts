// Conditions on the arguments of eigenvalue routines. They overlook Inf and NaN, which are
// exceptional rather than illegal, and which never reach these routines.

type Numbers = ArrayLike<number>;

const isNonzero = (value: number): boolean => value !== 0 && Number.isFinite(value);

// Lengths are checked after legality, so loops must end with the array, whatever the count claims.
const reaches = (values: Numbers, index: number): boolean =>
  (values[index] as number | undefined) !== undefined;

function everyIndex(values: Numbers, count: number, holds: (index: number) => boolean): boolean {
  for (let i = 0; i < count && reaches(values, i); i++) {
    if (!holds(i)) return false;
  }
  return true;
}

/** The order of a matrix that multiplies an m × n one from that side. */
export function order(side: string, m: number, n: number): number {
  return side === 'L' ? m : n;
}

/** The most eigenvalues that a range can select. */
export function mostFound(range: string, n: number, il: number, iu: number): number {
  return range === 'I' ? iu - il + 1 : n;
}

/** Whether row (n + kd) / 2 exists: a split Cholesky factorization starts there without looking. */
export function canSplit(n: number, kd: number): boolean {
  return n === 0 || kd <= n + 1;
}

const drops = (from: number, to: number): boolean =>
  from > to && Number.isFinite(from) && Number.isFinite(to);

export function ascends(values: Numbers, count: number): boolean {
  return everyIndex(values, count - 1, (i) => !drops(values[i], values[i + 1]));
}

export function ascendsWithinBlocks(w: Numbers, iblock: Numbers, m: number): boolean {
  return everyIndex(w, m - 1, (i) => iblock[i] !== iblock[i + 1] || !drops(w[i], w[i + 1]));
}

/** Whether values are sorted one way or the other, and none is below `least`. */
export function isMonotonic(values: Numbers, count: number, least: number): boolean {
  const descends = everyIndex(values, count - 1, (i) => !drops(values[i + 1], values[i]));
  return (
    (descends || ascends(values, count)) &&
    everyIndex(values, count, (i) => !drops(least, values[i]))
  );
}

/** Whether `isplit` starts with the last rows of so many blocks of a matrix of order n. */
export function endsBlocks(isplit: Numbers, blocks: number, n: number): boolean {
  return everyIndex(
    isplit,
    blocks,
    (i) => isplit[i] > (i === 0 ? 0 : isplit[i - 1]) && isplit[i] <= n,
  );
}

/** Whether the interchanges that balancing keeps outside `ilo` to `ihi` are with rows that exist. */
export function namesRows(
  scale: Numbers,
  job: string,
  n: number,
  ilo: number,
  ihi: number,
): boolean {
  const isInterchange = (i: number): boolean => i < ilo - 1 || i >= ihi;
  const isNoRow = (value: number): boolean => drops(1, value) || drops(value, n);
  return (
    job === 'N' ||
    job === 'S' ||
    everyIndex(scale, n, (i) => !isInterchange(i) || !isNoRow(scale[i]))
  );
}

/** Whether a 2×2 block of a real Schur form starts at row j. A short `ld` has its own error. */
function startsBlock(t: Numbers, ld: number, n: number, j: number): boolean {
  return ld >= n && j + 1 < n && isNonzero(t[j + 1 + j * ld]);
}

/** Whether no two 2×2 blocks of a real matrix overlap. */
export function isQuasiTriangular(t: Numbers, ld: number, n: number): boolean {
  return everyIndex(t, n, (j) => !startsBlock(t, ld, n, j) || !startsBlock(t, ld, n, j + 1));
}

/** Whether P is diagonal and nonsingular wherever S has a 2×2 block. */
export function hasDiagonalBlocks(
  p: Numbers,
  ldp: number,
  s: Numbers,
  lds: number,
  n: number,
): boolean {
  const fits = (at: number): boolean =>
    p[at] !== 0 && p[at + ldp + 1] !== 0 && !isNonzero(p[at + ldp]);
  return ldp < n || everyIndex(s, n, (j) => !startsBlock(s, lds, n, j) || fits(j + j * ldp));
}

export function hasRealDiagonal(p: Numbers, ld: number, n: number): boolean {
  return ld < n || everyIndex(p, n, (j) => !isNonzero(p[2 * (j + j * ld) + 1]));
}

/** The first rows of the selected eigenvalues, where selecting either of a pair selects both. */
function selectedRows(select: Numbers, n: number, startsPair: (row: number) => boolean): number[] {
  const rows = [];
  for (let row = 0; row < n && reaches(select, row); row += startsPair(row) ? 2 : 1) {
    if (select[row] || (startsPair(row) && select[row + 1])) rows.push(row);
  }
  return rows;
}

function countSelected(select: Numbers, n: number, startsPair: (row: number) => boolean): number {
  const rows = selectedRows(select, n, startsPair);
  return rows.length + rows.filter(startsPair).length;
}

const startsPairOf = (wi?: Numbers) => (row: number) => wi !== undefined && isNonzero(wi[row]);

/** The columns that the vectors of the selected eigenvalues take. Real routines pass `wi`. */
export function selectedValues(select: Numbers, n: number, wi?: Numbers): number {
  return countSelected(select, n, startsPairOf(wi));
}

/** The columns that the wanted eigenvectors of a Schur form take. */
export function selectedColumns(
  howmny: string,
  select: Numbers,
  n: number,
  t: Numbers,
  ld: number,
  complex: boolean,
): number {
  if (howmny !== 'S') return n;
  return countSelected(select, n, (row) => !complex && startsBlock(t, ld, n, row));
}

/** Whether each eigenvalue that is not real is next to a partner that is not real either. */
export function comesInPairs(wi: Numbers, n: number): boolean {
  if (!everyIndex(wi, n, (i) => Number.isFinite(wi[i]))) return true;
  for (let row = 0; row < n; row++) {
    if (wi[row] !== 0 && (++row === n || wi[row] === 0)) return false;
  }
  return true;
}

/**
 * Whether hsein can pull the selected eigenvalues apart. It nudges a repeated one by a rounding error
 * of its block of H until it differs, which is forever if it is too large to be an eigenvalue.
 * Real routines pass `wi`.
 */
export function canSeparate(
  eigsrc: string,
  select: Numbers,
  n: number,
  h: Numbers,
  ldh: number,
  w: Numbers,
  wi?: Numbers,
): boolean {
  const width = wi ? 1 : 2;
  const magnitude = (i: number, j: number): number => {
    const at = width * (i + j * ldh);
    return Math.hypot(h[at], wi ? 0 : h[at + 1]);
  };
  const splitsAbove = (row: number): boolean => eigsrc === 'Q' && magnitude(row, row - 1) === 0;
  const rows = selectedRows(select, n, startsPairOf(wi));

  return rows.every((row) => {
    let [first, end] = [row, row + 1];
    while (first > 0 && !splitsAbove(first)) first--;
    const value = w[width * row];
    const isClose = (other: number): boolean => Math.abs(w[width * other] / value - 1) < 1e-3;
    if (!rows.some((other) => first <= other && other < row && isClose(other))) return true;

    while (end < n && !splitsAbove(end)) end++;
    const isBelowRowSum = (i: number): boolean => {
      let sum = 0;
      for (let j = Math.max(first, i - 1); j < end; j++) sum += magnitude(i, j);
      return !(1.5 * sum < Math.abs(value));
    };
    return !everyIndex(h, end - first, (i) => !isBelowRowSum(first + i));
  });
}
