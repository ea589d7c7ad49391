import { packed } from '../matrix/packed';
import type { Packed } from '../matrix/types';
import { FormatError, quote } from './errors';
import { checkSize } from './limit';
import {
  FIELDS,
  firstStoredRow,
  LAYOUTS,
  MIRROR_SIGNS,
  SYMMETRIES,
  type Banner,
} from './matrix-market';
import { parseReal } from './numbers';
import type { Line, Lines } from './text';

/** A vector is a matrix of one column, whose lines do not say so. */
interface Declared extends Banner {
  vector: boolean;
  unsigned: boolean;
}

/** Fields that the format lacks, but that SciPy and others write. */
const OTHER_FIELDS = new Map([
  ['double', 'real'],
  ['float', 'real'],
  ['unsigned-integer', 'integer'],
]);

interface Words {
  line: number;
  words: string[];
}

function choose<Word extends string>(choices: readonly Word[], word = '', line: number): Word {
  if (choices.includes(word as Word)) return word as Word;
  const found = word ? `has ${quote(word)}` : 'ends';
  throw new FormatError(`the banner ${found} where it needs one of: ${choices.join(', ')}`, line);
}

function readBanner({ text, number: line }: Line): Declared {
  const lowered = text.trim().slice(0, 1000).toLowerCase();
  const words = /^%+\s*matrixmarket\s(.*)/.exec(lowered)?.[1].trim().split(/\s+/);
  if (!words) {
    throw new FormatError(
      `expected a banner such as '%%MatrixMarket matrix array real general', but found ${quote(text)}`,
      line,
    );
  }
  const vector = choose(['matrix', 'vector'], words[0], line) === 'vector';
  const layout = choose(LAYOUTS, words[1], line);
  const field = choose(FIELDS, OTHER_FIELDS.get(words[2]) ?? words[2], line);
  const unsigned = words[2] === 'unsigned-integer';
  const symmetry = vector
    ? choose(['general'], words[3] ?? 'general', line)
    : choose(SYMMETRIES, words[3] === 'skew' ? 'skew-symmetric' : words[3], line);
  if (field === 'pattern' && layout === 'array') {
    throw new FormatError('a pattern matrix must be in coordinate form, not array', line);
  }
  // SciPy writes this when negation wraps round, and the file does not say at which width.
  if (unsigned && symmetry === 'skew-symmetric') {
    throw new FormatError('a skew-symmetric matrix cannot be unsigned; save it as general', line);
  }
  return { vector, unsigned, layout, field, symmetry };
}

function expectWords({ line, words }: Words, names: string[]): void {
  if (words.length === names.length) return;
  throw new FormatError(`expected '${names.join(' ')}', but found ${quote(words.join(' '))}`, line);
}

function readInteger(word: string, name: string, least: number, most: number, line: number) {
  const value = parseReal(word) ?? NaN;
  if (Number.isInteger(value) && value >= least && value <= most) return Math.abs(value);
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new FormatError(`the ${name} must be an integer ${range}, but is ${quote(word)}`, line);
}

function readValue(word: string, { field, unsigned }: Declared, line: number): number {
  const value = parseReal(word);
  if (value === undefined) {
    const hint = word.includes(',') ? '; Matrix Market has decimal points and no commas' : '';
    throw new FormatError(`${quote(word)} is not a number${hint}`, line);
  }
  if (field === 'integer' && Number.isFinite(value) && !Number.isInteger(value)) {
    throw new FormatError(`the banner says integer, but ${quote(word)} is not one`, line);
  }
  if (unsigned && value < 0) {
    throw new FormatError(`the banner says unsigned, but ${quote(word)} is negative`, line);
  }
  return value;
}

/** Returns a function that adds an entry, and its mirror image, to a matrix of zeros. */
function assembler({ data, shape: [, columns], complex }: Packed, { symmetry }: Banner) {
  const signs = MIRROR_SIGNS[symmetry];
  const given = new Uint8Array(signs ? columns * columns : 0);
  const accumulate = (at: number, value: number) => {
    data[at] = data[at] === 0 ? value : data[at] + value;
  };
  const add = (index: number, re: number, im: number) => {
    accumulate(complex ? 2 * index : index, re);
    if (complex) accumulate(2 * index + 1, im);
  };

  return (i: number, j: number, re: number, im: number, line: number) => {
    add(i * columns + j, re, im);
    if (!signs) return;
    if (i === j) {
      if ((signs[0] > 0 || re === 0) && (signs[1] > 0 || im === 0)) return;
      const needed = symmetry === 'hermitian' ? 'real' : 'zero';
      throw new FormatError(`the diagonal of a ${symmetry} matrix must be ${needed}`, line);
    }
    if (given[j * columns + i]) {
      throw new FormatError(
        `both (${i + 1}, ${j + 1}) and (${j + 1}, ${i + 1}) are given, but a ${symmetry} file holds one triangle; should the banner say general?`,
        line,
      );
    }
    given[i * columns + j] = 1;
    add(j * columns + i, signs[0] * re, signs[1] * im);
  };
}

function readSize(size: Words, { vector, layout, field, symmetry }: Declared, maxBytes: number) {
  const names = vector ? ['rows'] : ['rows', 'columns'];
  if (layout === 'coordinate') names.push('entries');
  expectWords(size, names);
  const counts = names.map((name, i) =>
    readInteger(size.words[i], `number of ${name}`, 0, Infinity, size.line),
  );
  const [rows, columns, entries] = vector ? [counts[0], 1, counts[1]] : counts;
  if (symmetry !== 'general' && rows !== columns) {
    throw new FormatError(`a ${symmetry} matrix must be square, not ${rows}×${columns}`, size.line);
  }
  checkSize([rows, columns], field === 'complex' ? 16 : 8, maxBytes, size.line);
  const side = rows - firstStoredRow(symmetry, 0);
  const stored = symmetry === 'general' ? rows * columns : (side * (side + 1)) / 2;
  return { rows, columns, entries: layout === 'coordinate' ? entries : stored };
}

export function readMatrixMarketText(text: Lines, maxBytes: number): Packed {
  const lines = text();
  let first = lines.next().value;
  while (first && !/\S/.test(first.text)) first = lines.next().value;
  if (!first) throw new FormatError('the file is empty');
  const banner = readBanner(first);

  let lastLine = first.number;
  const next = (): Words | undefined => {
    for (let line; (line = lines.next().value);) {
      if (!/\S/.test(line.text)) continue;
      lastLine = line.number;
      const content = line.text.split('%', 1)[0].trim();
      if (content) return { line: line.number, words: content.split(/\s+/, 8) };
    }
    return undefined;
  };

  const size = next();
  if (!size) throw new FormatError('the file ends before it gives the size', lastLine);
  const { rows, columns, entries } = readSize(size, banner, maxBytes);
  const complex = banner.field === 'complex';
  const data = new Float64Array(rows * columns * (complex ? 2 : 1));
  const matrix = packed(data, [rows, columns], complex);
  const add = assembler(matrix, banner);

  const dimensions = banner.vector ? ['row'] : ['row', 'column'];
  const indices = banner.layout === 'coordinate' ? dimensions : [];
  const parts = complex ? ['re', 'im'] : ['value'];
  const values = banner.field === 'pattern' ? [] : parts;
  const names = [...indices, ...values];
  let i = firstStoredRow(banner.symmetry, 0) - 1;
  let j = 0;
  for (let count = 0; count < entries; count++) {
    const entry = next();
    if (!entry) {
      throw new FormatError(`the file ends after ${count} of its ${entries} entries`, lastLine);
    }
    expectWords(entry, names);
    const { line, words } = entry;
    if (indices.length > 0) {
      i = readInteger(words[0], 'row', 1, rows, line) - 1;
      if (!banner.vector) j = readInteger(words[1], 'column', 1, columns, line) - 1;
    } else if (++i === rows) i = firstStoredRow(banner.symmetry, ++j);
    const re = values.length > 0 ? readValue(words[indices.length], banner, line) : 1;
    add(i, j, re, complex ? readValue(words[indices.length + 1], banner, line) : 0, line);
  }
  if (next()) {
    throw new FormatError(
      `line ${size.line} calls for ${entries} entries, but there are more`,
      lastLine,
    );
  }
  return banner.vector ? packed(data, [rows], complex) : matrix;
}
