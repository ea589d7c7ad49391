// Octave's text format, which `save` writes by default: for each variable, lines such as
// `# name: A` and `# type: matrix`, and then its numbers.
import type { Complex } from '../catalog/precision';
import { packed } from '../matrix/packed';
import type { Packed } from '../matrix/types';
import { FormatError, quote } from './errors';
import { checkSize } from './limit';
import { chooseMember } from './members';
import { parseReal } from './numbers';
import type { Source } from './source';
import { checkpointAtStep } from './stoppable';
import { blocksOf, decode, textOf, type Line, type Lines } from './text';

const KEYWORD = /^[#%] ?(name|type|rows|columns|nnz|ndims|size|orient): ?(.{0,200})$/;
const NAME = /^[#%] ?name: ?(.{0,200})$/gm;
const MOST_VARIABLES = 2 ** 20;
const KNOWN_TYPE = /(matrix|scalar|string|bool|cell|struct|range|handle)\s*$/;
const NUMERIC_TYPE =
  /^(?:global )?(?:float |u?int\d+ )?(sparse )?(complex )?(?:bool )?(scalar|bool|(?:diagonal |permutation |null_)?matrix)$/;

export function isOctaveText(beginning: string): boolean {
  const type = /^[#%] name: .*\s+[#%] type: (.*)$/m.exec(beginning)?.[1];
  return type !== undefined && (KNOWN_TYPE.test(type) || /Created by Octave/.test(beginning));
}

interface Word {
  line: number;
  text: string;
}

/** One variable's keywords, and then its words one by one. */
class Variable {
  private readonly keywords = new Map<string, string>();
  private readonly words: Generator<Word, undefined>;
  private ahead?: Word;
  private taken = 0;

  constructor(
    lines: Lines,
    readonly name: Line,
  ) {
    this.words = this.wordsOf(lines);
    this.ahead = this.words.next().value;
  }

  private *wordsOf(lines: Lines): Generator<Word, undefined> {
    for (const { number, text } of lines()) {
      if (number <= this.name.number) continue;
      const [, keyword, value] = KEYWORD.exec(text) ?? [];
      if (keyword === 'name') break;
      if (keyword) this.keywords.set(keyword, value.trim());
      if (/^[#%]/.test(text)) continue;
      for (const [word] of text.matchAll(/\S+/g)) yield { line: number, text: word };
    }
    return undefined;
  }

  refuse(reason: string, line = this.name.number): never {
    throw new FormatError(`the variable ${quote(this.name.text)} ${reason}`, line);
  }

  keyword(name: string): string | undefined {
    return this.keywords.get(name);
  }

  count(name: string): number {
    const text = this.keyword(name) ?? '';
    return /^\d+$/.test(text) ? Number(text) : this.refuse(`lacks a count after '# ${name}:'`);
  }

  private next(): Word {
    checkpointAtStep(this.taken++);
    const word = this.ahead ?? this.refuse('ends before all its entries are given');
    this.ahead = this.words.next().value;
    return word;
  }

  integer(least: number, most = Infinity): number {
    const { text, line } = this.next();
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    return this.refuse(`has ${quote(text)} where it needs an index or a size`, line);
  }

  /** `(1,2)` is 1 + 2i. */
  value(complex: boolean): Complex {
    const { text, line } = this.next();
    const pair = complex ? /^\(([^,]*),([^,]*)\)$/.exec(text) : null;
    const [re, im] = pair ? [parseReal(pair[1]), parseReal(pair[2])] : [parseReal(text), 0];
    if (re !== undefined && im !== undefined) return [re, im];
    return this.refuse(`holds ${quote(text)}, which is not a number`, line);
  }

  finish(): void {
    if (this.ahead) this.refuse('has more entries than its size calls for', this.ahead.line);
  }
}

/** Looks at no line of numbers, so that a variable that is too large is soon refused. */
function namesIn(source: Source): string[] {
  const names: string[] = [];
  for (const block of blocksOf(source)) {
    if (!block.includes('name:')) continue;
    for (const [, name] of decode(block).matchAll(NAME)) {
      if (name !== '<cell-element>') names.push(name.trim());
    }
    if (names.length > MOST_VARIABLES) {
      throw new FormatError(`the file has more than the limit of ${MOST_VARIABLES} variables`);
    }
  }
  return names;
}

function chooseVariable(source: Source, member?: string): Variable {
  const names = namesIn(source);
  const chosen = names.length > 0 && names[chooseMember(names, member, 'Octave variables')];
  const lines = textOf(source);
  let begun = false;
  for (const { number, text } of lines()) {
    const [, keyword, name] = KEYWORD.exec(text) ?? [];
    if (keyword === 'name') {
      if (name.trim() === chosen) return new Variable(lines, { number, text: chosen });
      begun = true;
    } else if (!begun && /^\s*[^\s#%]/.test(text)) {
      throw new FormatError("this line comes before the first of Octave's variables", number);
    }
  }
  throw new FormatError('the file has no variables');
}

function shapeOf(variable: Variable, form: string): number[] {
  if (form === 'scalar' || form === 'bool') return [1, 1];
  if (form === 'permutation matrix') return [variable.count('size'), variable.count('size')];
  if (variable.keyword('ndims') === undefined) {
    return [variable.count('rows'), variable.count('columns')];
  }
  const dimensions = variable.count('ndims');
  if (dimensions !== 2) variable.refuse(`has ${dimensions} dimensions; save one matrix`);
  return [variable.integer(0), variable.integer(0)];
}

export function readOctave(source: Source, member: string | undefined, maxBytes: number): Packed {
  const variable = chooseVariable(source, member);
  const type = variable.keyword('type') ?? '';
  const [, sparse, complexWord, form] =
    NUMERIC_TYPE.exec(type) ??
    variable.refuse(`has the type ${quote(type)}; save a plain matrix, such as [x]`);
  const complex = complexWord !== undefined;
  const [rows, columns] = shapeOf(variable, form);
  checkSize([rows, columns], complex ? 16 : 8, maxBytes, variable.name.number);
  const data = new Float64Array(rows * columns * (complex ? 2 : 1));
  const readInto = (i: number, j: number) => {
    const value = variable.value(complex);
    if (complex) data.set(value, 2 * (i * columns + j));
    else data[i * columns + j] = value[0];
  };

  if (sparse) {
    for (let left = variable.count('nnz'); left > 0; left--) {
      readInto(variable.integer(1, rows) - 1, variable.integer(1, columns) - 1);
    }
  } else if (form === 'diagonal matrix') {
    for (let k = 0; k < Math.min(rows, columns); k++) readInto(k, k);
  } else if (form === 'permutation matrix') {
    const byColumns = variable.keyword('orient') === 'c';
    for (let k = 0; k < rows; k++) {
      const other = variable.integer(1, rows) - 1;
      data[byColumns ? other * columns + k : k * columns + other] = 1;
    }
  } else if (variable.keyword('ndims') !== undefined) {
    for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) readInto(i, j);
  } else {
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) readInto(i, j);
  }
  variable.finish();
  return packed(data, [rows, columns], complex);
}
