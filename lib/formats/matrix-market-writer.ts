import { checkpoint } from '../backend/stop';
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

/** A field or a symmetry that would lose anything is refused. */
export function matrixMarketText(matrix: Packed, options: MatrixMarketOptions): string {
  const { data, complex, shape } = matrix;
  const [rows, columns = 1] = shape;
  const { field = complex ? 'complex' : 'real', symmetry = 'general', comment } = options;
  const { layout = field === 'pattern' ? 'coordinate' : 'array' } = options;
  checkBanner(matrix, { layout, field, symmetry });
  const realAt = (i: number, j: number) => data[(i * columns + j) * (complex ? 2 : 1)];
  const imaginaryAt = (i: number, j: number) => (complex ? data[(i * columns + j) * 2 + 1] : 0);
  const signs = MIRROR_SIGNS[symmetry];
  const mirrors = (part: number, sign: number, image: number, diagonal: boolean) =>
    diagonal ? sign > 0 || part === 0 : same(sign * part, image);

  const entries: string[] = [];
  for (let j = 0; j < columns; j++) {
    checkpoint();
    for (let i = 0; i < rows; i++) {
      const re = realAt(i, j);
      const im = imaginaryAt(i, j);
      if (!fits(field, re, im)) refuse(`row ${i + 1}, column ${j + 1} does not fit '${field}'`);
      if (
        signs &&
        !(
          mirrors(re, signs[0], realAt(j, i), i === j) &&
          mirrors(im, signs[1], imaginaryAt(j, i), i === j)
        )
      ) {
        refuse(`the matrix is not ${symmetry} at row ${i + 1}, column ${j + 1}`);
      }
      if (i < firstStoredRow(symmetry, j)) continue;
      if (layout === 'coordinate' && re === 0 && im === 0) continue;
      const words = layout === 'coordinate' ? [`${i + 1} ${j + 1}`] : [];
      if (field !== 'pattern') words.push(formatReal(re));
      if (field === 'complex') words.push(formatReal(im));
      entries.push(words.join(' '));
    }
  }
  const head = [
    `%%MatrixMarket matrix ${layout} ${field} ${symmetry}`,
    ...(comment?.split(/\r\n?|\n/).map((line) => `% ${line}`) ?? []),
    layout === 'coordinate' ? `${rows} ${columns} ${entries.length}` : `${rows} ${columns}`,
  ];
  return `${head.concat(entries).join('\n')}\n`;
}
