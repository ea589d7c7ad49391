// The parts of an array that a routine reads or defines. The catalog's formulas are written in these.

/** How entry (i, j) maps to memory. The values are those of the native `Storage`. */
export enum Storage {
  Full,
  Band,
  PackedUpper,
  PackedLower,
}

/** The entries (i, j) of a rows × cols matrix, counted from 0, with -above ≤ i - j ≤ below. */
export class Region {
  storage = Storage.Full;
  /** The row of band storage that holds the diagonal. */
  diagonalRow = 0;
  /** One triangle that stands for both. */
  symmetric = false;
  /** Where the region starts within its array. */
  row = 0;
  col = 0;
  /** Replaces the array's leading dimension, for a strided vector seen as a row. */
  stride = 0;

  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly below: number,
    readonly above: number,
  ) {}

  with(changes: Partial<Pick<Region, keyof Region>>): Region {
    return Object.assign(new Region(0, 0, 0, 0), this, changes);
  }

  firstRow(j: number): number {
    return Math.max(0, j - this.above);
  }

  endRow(j: number): number {
    return Math.min(this.rows, j + this.below + 1);
  }

  /** The position of entry (i, j) in the array, in elements. */
  offset(i: number, j: number, ld: number): number {
    const start = this.row + this.col * ld;
    switch (this.storage) {
      case Storage.Full:
        return start + i + j * (this.stride || ld);
      case Storage.Band:
        return start + this.diagonalRow + i - j + j * (this.stride || ld);
      case Storage.PackedUpper:
        return start + i + (j * (j + 1)) / 2;
      case Storage.PackedLower:
        return start + i + (j * (2 * this.rows - j - 1)) / 2;
    }
  }
}

/** What a formula may give: a region or several. */
export type Regions = Region | readonly Region[];

export const none: Regions = [];

export function listOf(regions: Regions): readonly Region[] {
  return regions instanceof Region ? [regions] : regions;
}

export const between = (m: number, n: number, below: number, above: number): Region =>
  new Region(m, n, below, above);

export const full = (m: number, n: number): Region => between(m, n, m, n);
export const vector = (n: number): Region => full(n, 1);
export const upper = (m: number, n: number): Region => between(m, n, 0, n);
export const lower = (m: number, n: number): Region => between(m, n, m, 0);
export const strictUpper = (m: number, n: number): Region => between(m, n, -1, n);
export const strictLower = (m: number, n: number): Region => between(m, n, m, -1);
export const hessenberg = (n: number): Region => between(n, n, 1, n);

export function strided(n: number, inc: number): Region {
  return inc === 0 ? vector(Math.min(n, 1)) : full(1, n).with({ stride: Math.abs(inc) });
}

function oneSide(uplo: string, n: number, width: number, diag: string): Region {
  const across = diag === 'U' ? -1 : 0;
  return uplo === 'U' ? between(n, n, across, width) : between(n, n, width, across);
}

function mirrored(region: Region): Region {
  region.symmetric = true;
  return region;
}

export const triangle = (uplo: string, n: number, diag = 'N'): Region => oneSide(uplo, n, n, diag);

export function band(m: number, n: number, kl: number, ku: number, diagonalRow = ku): Region {
  return between(m, n, kl, ku).with({ storage: Storage.Band, diagonalRow });
}

export function triangularBand(uplo: string, n: number, kd: number, diag = 'N'): Region {
  const diagonalRow = uplo === 'U' ? kd : 0;
  return oneSide(uplo, n, kd, diag).with({ storage: Storage.Band, diagonalRow });
}

export function packed(uplo: string, n: number, diag = 'N'): Region {
  const storage = uplo === 'U' ? Storage.PackedUpper : Storage.PackedLower;
  return triangle(uplo, n, diag).with({ storage });
}

export const symmetric = (uplo: string, n: number): Region => mirrored(triangle(uplo, n));
export const symmetricPacked = (uplo: string, n: number): Region => mirrored(packed(uplo, n));
export const symmetricBand = (uplo: string, n: number, kd: number): Region =>
  mirrored(triangularBand(uplo, n, kd));

/** Moves a region to start at row i, column j, counted from 1 as in Netlib's documentation. */
export function at(i: number, j: number, region: Region): Region {
  return region.with({ row: i - 1, col: j - 1 });
}

/** The triangular factors of `count` reflectors taken `size` at a time, for each of some panels. */
export function triangularBlocks(size: number, count: number, panels = 1): Region[] {
  const blocks = [];
  for (let panel = 0; panel < panels; panel++) {
    for (let j = 0; j < count; j += size) {
      const order = Math.min(size, count - j);
      blocks.push(at(1, panel * count + j + 1, upper(order, order)));
    }
  }
  return blocks;
}

/**
 * The stored parts of k reflectors of order n, in columns or rows (`storev` C or R). Going forward
 * (`direct` F) each starts with an implicit 1, and going backward it ends with one.
 */
export function reflectors(direct: string, storev: string, n: number, k: number): Region {
  const [after, before] = direct === 'F' ? [n, -1] : [n - k - 1, k];
  return storev === 'C' ? between(n, k, after, before) : between(k, n, before, after);
}

/** The reflectors of gebrd's Q or P, of order n, when the matrix's other dimension was k. */
export function bidiagonalReflectors(vect: string, n: number, k: number): Region {
  const count = bidiagonalReflectorCount(vect, n, k);
  // Those on the side of the off-diagonal start one entry later.
  const gap = (vect === 'Q' ? n >= k : n > k) ? -1 : -2;
  return vect === 'Q' ? between(n, count, n, gap) : between(count, n, gap, n);
}

export function bidiagonalReflectorCount(vect: string, n: number, k: number): number {
  return Math.max(0, (vect === 'Q' ? n >= k : n > k) ? k : n - 1);
}

export const diagonalOf = (region: Region): Region => region.with({ below: 0, above: 0 });

/** One side of a matrix, or all of it if `uplo` is neither U nor L. */
export function trapezoid(uplo: string, m: number, n: number, diag = 'N'): Region {
  const across = diag === 'U' ? -1 : 0;
  return between(m, n, uplo === 'U' ? across : m, uplo === 'L' ? across : n);
}

/** The n - 1 entries beside a diagonal, in a vector of length n that is indexed by column. */
export const offDiagonal = (uplo: string, n: number): Region =>
  at(uplo === 'U' ? 2 : 1, 1, vector(n - 1));

/** The region that one of lascl's type letters names. */
export function ofType(type: string, m: number, n: number, kl: number, ku: number): Region {
  if (type === 'H') return between(m, n, 1, n);
  if (type === 'Z') return band(m, n, kl, ku, kl + ku);
  if (type === 'B' || type === 'Q') return triangularBand(type === 'B' ? 'L' : 'U', n, kl);
  return trapezoid(type, m, n);
}

/** Rectangular full packed storage: two triangles and the block between them, in one rectangle. */
export function rectangular(transr: string, uplo: string, n: number, diag = 'N'): Region[] {
  const [small, large, even] = [Math.floor(n / 2), Math.ceil(n / 2), 1 - (n % 2)];
  const place = (i: number, j: number, { rows, cols, below, above }: Region): Region =>
    transr === 'N'
      ? between(rows, cols, below, above).with({ row: i + j * (n + even), stride: n + even })
      : between(cols, rows, above, below).with({ row: j + i * large, stride: large });
  return uplo === 'L'
    ? [
        place(even, 0, triangle('L', large, diag)),
        place(0, 1 - even, triangle('U', small, diag)),
        place(large + even, 0, full(small, large)),
      ]
    : [
        place(large + even, 0, triangle('L', small, diag)),
        place(small, 0, triangle('U', large, diag)),
        place(0, 0, full(small, large)),
      ];
}

/** A triangle without its first two diagonals: where reduction to tridiagonal form keeps its reflectors. */
export function beyondTridiagonal(side: Region): Region {
  return side.with(side.below === 0 ? { below: -2 } : { above: -2 });
}

/** A triangle's first two diagonals. */
export function nearDiagonal(side: Region): Region {
  return side.with(side.below === 0 ? { above: 1 } : { below: 1 });
}

/** The D of L D Lᴴ within a triangle: its diagonal, and an entry beside each pair of negative pivots. */
export function pivotBlocks(side: Region, ipiv: Int32Array): Region[] {
  const blocks = [diagonalOf(side)];
  for (let k = 0; k + 1 < side.rows; k++) {
    if (!(ipiv[k] < 0)) continue;
    const [i, j] = side.below === 0 ? [k, k + 1] : [k + 1, k];
    const [row, col] = side.storage === Storage.Full ? [i, j] : [side.offset(i, j, 0), 0];
    blocks.push(vector(1).with({ row, col }));
    k++;
  }
  return blocks;
}

/** Aasen's two-stage routines keep the width of their band in the first entry of `tb`; 0 if it is unfit. */
export function aasenWidth(n: number, tb: ArrayLike<number>, ltb: number): number {
  return Number.isInteger(tb[0]) && tb[0] >= 1 && 3 * tb[0] < Math.floor(ltb / n) ? tb[0] : 0;
}

/** The band's LU factors, or U alone. Their columns are as far apart as the length of `tb` allows. */
export function aasenBand(n: number, tb: ArrayLike<number>, ltb: number, part = 'LU'): Region {
  const width = aasenWidth(n, tb, ltb);
  const factors = band(n, n, part === 'U' ? 0 : width, 2 * width, 2 * width);
  return factors.with({ stride: Math.floor(ltb / n) });
}

export function aasenMultipliers(
  uplo: string,
  n: number,
  tb: ArrayLike<number>,
  ltb: number,
): Region {
  const width = aasenWidth(n, tb, ltb);
  const side = triangle(uplo, Math.max(0, n - width), 'U');
  return uplo === 'U' ? at(1, width + 1, side) : at(width + 1, 1, side);
}

/** The number of panels that latsqr cuts an m × n matrix into, `rows` at a time. */
export function panelCount(m: number, n: number, rows: number): number {
  return rows <= n || rows >= m ? 1 : Math.ceil((m - n) / (rows - n));
}

/** The entries of geqr's and gelq's T that come before its factors. */
export const TALL_HEADER = 5;

/**
 * What our geqr and gelq leave in T: the sizes of their panels and blocks, and from the sixth entry on
 * each panel's triangular factors. Nothing, if those sizes do not suit k reflectors of this order.
 */
export function tallFactors(
  panel: number,
  size: number,
  order: number,
  k: number,
  tsize: number,
): Region[] {
  const panels = panelCount(order, k, panel);
  const areCounts = [panel, size].every((count) => Number.isInteger(count) && count >= 1);
  if (!areCounts || panel > order || tsize < TALL_HEADER + size * k * panels) return [];
  const factors = triangularBlocks(size, k, panels).map((block) =>
    block.with({ row: TALL_HEADER + block.col * size, col: 0, stride: size }),
  );
  return [at(2, 1, vector(2)), ...factors];
}

/** A matrix that balancing has left upper triangular outside rows and columns `ilo` to `ihi`. */
export function balanced(n: number, ilo: number, ihi: number): Region[] {
  return [upper(n, n), at(ilo, ilo, strictLower(ihi - ilo + 1, ihi - ilo + 1))];
}

/** What undoing a balancing reads: scale factors from `ilo` to `ihi`, and interchanges elsewhere. */
export function balancing(job: string, n: number, ilo: number, ihi: number): Region[] {
  const scaled = (job === 'S' || job === 'B') && ilo < ihi;
  const permuted = job === 'P' || job === 'B';
  return [
    vector(permuted ? ilo - 1 : 0),
    at(ilo, 1, vector(scaled ? ihi - ilo + 1 : 0)),
    at(ihi + 1, 1, vector(permuted ? n - ihi : 0)),
  ];
}

/** The eigenvalues that an iteration has found, from the last up, when it stops with this INFO. */
export function converged(n: number, info: number): Region {
  return info > 0 && info <= n ? at(info + 1, 1, vector(n - info)) : vector(n);
}
