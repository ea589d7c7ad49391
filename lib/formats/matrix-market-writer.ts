import { show } from '../matrix/operand';
import type { Packed } from '../matrix/types';
import {
  FIELDS,
  firstStoredRow,
  LAYOUTS,
  MIRROR_SIGNS,
  SYMMETRIES,
  type Banner,
} from './matrix-market';
import { formatReal } from './numbers';
import { inStoppableSlices, textInPieces } from './stoppable';

export interface MatrixMarketOptions extends Partial<Banner> {
  comment?: string;
}

function refuse(reason: string): never {
  throw new RangeError(`cannot write Matrix Market: ${reason}`);
}

function checkBanner({ shape: [rows, columns = 1] }: Packed, banner: Banner): void {
  const choices = { layout: LAYOUTS, field: FIELDS, symmetry: SYMMETRIES };
  for (const [name, allowed] of Object.entries<readonly string[]>(choices)) {
    const word = banner[name as keyof Banner];
    if (!allowed.includes(word)) {
      refuse(`${name} must be one of ${allowed.join(', ')}, not ${show(word)}`);
    }
  }
  if (banner.field === 'pattern' && banner.layout === 'array') {
    refuse("a pattern needs the layout 'coordinate'");
  }
  if (banner.symmetry !== 'general' && rows !== columns) {
    refuse(`a ${rows}×${columns} matrix is not ${banner.symmetry}`);
  }
}

const same = (x: number, y: number) => x === y || Object.is(x, y);

function fits(field: Banner['field'], re: number, im: number): boolean {
  if (field === 'complex') return true;
  if (im !== 0) return false;
  return field === 'pattern' ? re === 0 || re === 1 : field === 'real' || Number.isSafeInteger(re);
}

/**
 * The format keeps `hermitian` for complex entries, and has no skew-symmetric pattern. Any matrix
 * that passes for one of those is symmetric.
 */
function allowedSymmetry({ field, symmetry }: Banner): Banner['symmetry'] {
  if (symmetry === 'hermitian' && field !== 'complex') return 'symmetric';
  return symmetry === 'skew-symmetric' && field === 'pattern' ? 'symmetric' : symmetry;
}

/** A field or a symmetry that would lose anything is refused, before any text is made. */
export function matrixMarketText(matrix: Packed, options: MatrixMarketOptions): Iterable<string> {
  const { data, complex, shape } = matrix;
  const [rows, columns = 1] = shape;
  const { field = complex ? 'complex' : 'real', symmetry = 'general', comment } = options;
  const { layout = field === 'pattern' ? 'coordinate' : 'array' } = options;
  const banner = { layout, field, symmetry };
  checkBanner(matrix, banner);
  const realAt = (i: number, j: number) => data[(i * columns + j) * (complex ? 2 : 1)];
  const imaginaryAt = (i: number, j: number) => (complex ? data[(i * columns + j) * 2 + 1] : 0);
  const signs = MIRROR_SIGNS[symmetry];
  const mirrors = (part: number, sign: number, image: number, diagonal: boolean) =>
    diagonal ? sign > 0 || part === 0 : same(sign * part, image);
  const checkEntry = (i: number, j: number) => {
    const re = realAt(i, j);
    const im = imaginaryAt(i, j);
    if (!fits(field, re, im)) refuse(`row ${i + 1}, column ${j + 1} does not fit '${field}'`);
    if (!signs) return;
    const realMirrors = mirrors(re, signs[0], realAt(j, i), i === j);
    if (realMirrors && mirrors(im, signs[1], imaginaryAt(j, i), i === j)) return;
    refuse(`the matrix is not ${symmetry} at row ${i + 1}, column ${j + 1}`);
  };
  const isStored = (i: number, j: number) =>
    i >= firstStoredRow(symmetry, j) &&
    (layout === 'array' || realAt(i, j) !== 0 || imaginaryAt(i, j) !== 0);
  const lineAt = (i: number, j: number) => {
    if (!isStored(i, j)) return '';
    const words = layout === 'coordinate' ? [`${i + 1} ${j + 1}`] : [];
    if (field !== 'pattern') words.push(formatReal(realAt(i, j)));
    if (field === 'complex') words.push(formatReal(imaginaryAt(i, j)));
    return `${words.join(' ')}\n`;
  };

  let entries = 0;
  inStoppableSlices(rows * columns, 1, (from, to) => {
    for (let k = from; k < to; k++) {
      const i = k % rows;
      const j = (k - i) / rows;
      checkEntry(i, j);
      if (isStored(i, j)) entries++;
    }
  });
  const head = [
    `%%MatrixMarket matrix ${layout} ${field} ${allowedSymmetry(banner)}`,
    ...(comment?.split(/\r\n?|\n/).map((line) => `% ${line}`) ?? []),
    layout === 'coordinate' ? `${rows} ${columns} ${entries}` : `${rows} ${columns}`,
  ];
  function* pieces() {
    yield `${head.join('\n')}\n`;
    yield* textInPieces(rows * columns, (k) => lineAt(k % rows, Math.floor(k / rows)));
  }
  return pieces();
}
