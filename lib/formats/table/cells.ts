// Splitting a line into cells, and telling what a cell holds.
import type { Complex } from '../../catalog/precision';
import { parseComplex, parseReal } from '../numbers';
import type { DecimalMark } from '../options';
import { checkpointAtStep } from '../stoppable';

/** Is given each cell, trimmed and unquoted. */
export type Visitor = (cell: string, index: number, quoted: boolean) => void;

export const OPEN_QUOTE = -1;

/** French puts a space in an error value: `#NOM ?`. */
const SPACE = /\s(?![!?](\s|$))/g;
const NOT_SPACE = /\S/g;
const QUOTE = 0x22;

function search(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : text.length;
}

function endOfCell(text: string, delimiter: string, from: number): number {
  if (delimiter === ' ') return search(SPACE, text, from);
  const end = text.indexOf(delimiter, from);
  return end < 0 ? text.length : end;
}

/** A quote inside quotes is doubled, or escaped as R's write.table does it. */
function closingQuote(text: string, delimiter: string, opening: number): number {
  for (let at = opening, step = 0; (at = text.indexOf('"', at + 1)) >= 0; step++) {
    checkpointAtStep(step);
    if (text.charCodeAt(at + 1) === QUOTE) at++;
    else if (text[at - 1] !== '\\' || endOfCell(text, delimiter, at) === at + 1) return at;
  }
  return OPEN_QUOTE;
}

/**
 * Returns how many cells there are, or `OPEN_QUOTE`. It makes no list of them, since a line may
 * hold more than the heap does. A quote counts only at the start of a cell.
 */
export function splitCells(text: string, delimiter: string, visit: Visitor): number {
  const spaced = delimiter === ' ';
  for (let start = 0, index = 0; ; index++) {
    if (spaced && (start = search(NOT_SPACE, text, start)) === text.length) return index;
    let end = endOfCell(text, delimiter, start);
    let cell = text.slice(start, end).trim();
    const quoted = cell.charCodeAt(0) === QUOTE;
    if (quoted) {
      const opening = text.indexOf('"', start);
      const closing = closingQuote(text, delimiter, opening);
      if (closing === OPEN_QUOTE) return OPEN_QUOTE;
      end = endOfCell(text, delimiter, closing);
      const inside = text.slice(opening + 1, closing);
      // Nobody reads a very long cell as a name, and replacing in one would fill the heap.
      const plain = inside.length > 1 << 16 ? inside : inside.replace(/["\\]"/g, '"');
      cell = (plain + text.slice(closing + 1, end)).trim();
    }
    visit(cell, index, quoted);
    checkpointAtStep(index);
    if (end === text.length) return index + 1;
    start = end + 1;
  }
}

/** More digits than any double has, which is 1,075 when written out. */
const LONGEST_NUMBER = 1 << 16;

export function parseCell(cell: string, decimal: DecimalMark): number | Complex | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  const hasCommas = decimal === ',' && cell[0] !== '#';
  if (hasCommas && cell.includes('.')) return undefined;
  const text = hasCommas ? cell.replaceAll(',', '.') : cell;
  return parseReal(text) ?? parseComplex(text);
}

export const readsAsNumber = (cell: string): boolean =>
  (parseCell(cell, '.') ?? parseCell(cell, ',')) !== undefined;

/**
 * A `figure` is a number in digits, and a `special` one is Inf or NaN. What is `doubtful` may be a
 * mistyped or a missing number, so it cannot show that a line is a header.
 */
export type CellKind = 'empty' | 'figure' | 'special' | 'doubtful' | 'word';

const PLACEHOLDER =
  /^(n\/a|<na>|null|nil|none|nothing|missing|undef(ined)?|\\n|[-–—?.]|#+|\?{3,})$/i;
/** Fortran fills a field with stars when its number does not fit, and fields may touch. */
export const OVERFLOWED_FIELD = /^[\d.+-]*\*{2}[\d.*+-]*$|^\*$/;
/** Words for what is not finite that are not read: Mathematica's, SymPy's, and those of .NET's locales. */
const NOT_FINITE =
  /^[+-]?(indeterminate|(complex|directed|positive|negative)infinity(\[.*\])?|(over|under)flow\[\]|z?oo|n\. ?def\.|unendlich|infini(to)?|neun|non numérique|не число|бесконечность)$/i;
/** A number as source code makes it: `Decimal('1.5')`, `tensor(nan)`, `array([1.])`. */
const CONSTRUCTOR =
  /^[+-]?((np|numpy|jnp)\.\w+|(big)?(float|double|decimal|complex|u?int)\w{0,3}|tensor|mp[fc]|some|optional|array(?=\(\D|\(\d+\.))\(["'[(]*[+-]?(\.?\d|nan|inf|undefined)/i;
/** `np.nan`, `Double.NaN`, `f64::INFINITY`. */
const CONSTANT =
  /^[+-]?(c?math|np|numpy|torch|double|float|single|number|f32|f64)(\.|::)(nan|\w*inf(inity)?)$/i;
const LIKE_NUMBERS = [
  /^[^\p{L}\p{N}]{0,9}\p{N}/u,
  PLACEHOLDER,
  OVERFLOWED_FIELD,
  NOT_FINITE,
  CONSTRUCTOR,
  CONSTANT,
];

export function kindOf(cell: string): CellKind {
  if (cell === '') return 'empty';
  // Sodium, and a reciprocal such as 1/T.
  if (cell === 'Na' || /^\d\/[\p{L}(]/u.test(cell)) return 'word';
  if (readsAsNumber(cell)) return /^[^#\p{L}]*\d/u.test(cell) ? 'figure' : 'special';
  if (hasThousands(cell, '.') || hasThousands(cell, ',')) return 'figure';
  const beginning = cell.slice(0, LONGEST_NUMBER);
  return LIKE_NUMBERS.some((pattern) => pattern.test(beginning)) ? 'doubtful' : 'word';
}

const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};

export function hasThousands(cell: string, decimal: DecimalMark): boolean {
  return cell.length < 64 && GROUPED[decimal].test(cell);
}

export function withoutThousands(cell: string, decimal: DecimalMark): string {
  if (!hasThousands(cell, decimal)) return cell;
  return cell.replace(/[.,'’\s]/g, (mark) => (mark === decimal ? mark : ''));
}
