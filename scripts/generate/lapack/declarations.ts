// Parses the argument lines of a catalog entry.
import type { CallSite, ElementType } from '../../../lib/catalog/signature';
import { fail, type Line, type Variant } from './entries';

export type Kind = 'scalar' | 'array' | 'select' | 'work' | 'query' | 'length' | 'info';

export interface Declaration {
  readonly name: string;
  readonly where: string;
  readonly position: number;
  /** Among the arguments that a caller passes; -1 for the others. */
  readonly index: number;
  readonly kind: Kind;
  readonly type: ElementType;
  /** Marks the integers with a rule of their own. */
  readonly role?: 'size' | 'ld';
  readonly intent?: 'in' | 'out' | 'inout';
  /** An array's dimensions, a predicate's parameter types, or the formula of a length or INFO. */
  readonly details: readonly string[];
  readonly letters?: string;
  readonly clauses: Readonly<Partial<Record<Clause, string>>>;
}

const CLAUSES = [
  'if',
  'legal',
  'valid',
  'reads',
  'defines',
  'holds',
  'least',
  'room',
  'native',
  'divisor',
  'columns',
  'scales',
  'shrinks',
  'finite',
  'means',
] as const;
type Clause = (typeof CLAUSES)[number];
type Form = Omit<Declaration, 'name' | 'where' | 'position' | 'index' | 'clauses'>;

/** Splits at the commas that are outside all brackets. */
export function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('(['.includes(character)) - Number(')]'.includes(character));
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

function formOf(text: string, line: Line): Form {
  const [word, ...words] = text.split(' ');
  const rest = words.join(' ');
  switch (word) {
    case 'size':
    case 'ld':
      return { kind: 'scalar', type: 'int', role: word, details: [] };
    case 'letter':
      return { kind: 'scalar', type: 'letter', letters: rest, details: [] };
    case 'int':
    case 'bool':
    case 'R':
    case 'T':
    case 'C':
      return { kind: 'scalar', type: word, details: [] };
    case 'select':
      return { kind: word, type: 'bool', details: words };
    case 'query':
    case 'length':
    case 'info':
      return { kind: word, type: 'int', details: [rest || '0'] };
    case 'in':
    case 'out':
    case 'inout':
    case 'work': {
      const [, type, dimensions, letters] =
        /^(T|R|C|S|int|bool|letter)(?:\[(.*)\]| (\S+))?$/.exec(rest) ??
        fail(line, `"${rest}" is not a type`);
      const form = {
        type: type as ElementType,
        details: dimensions ? splitList(dimensions) : [],
        letters,
      };
      return word === 'work' ? { kind: word, ...form } : { kind: 'array', intent: word, ...form };
    }
    default:
      return fail(line, `"${word}" is not a kind of argument`);
  }
}

function clausesOf(texts: string[], line: Line): Declaration['clauses'] {
  const clauses: Partial<Record<Clause, string>> = {};
  for (const [i, text] of texts.entries()) {
    const [word, ...rest] = text.split(' ');
    const clause =
      CLAUSES.find((known) => known === word) ?? fail(line, `there is no clause "${word}"`);
    // Prose may hold semicolons, so it takes the rest of the line.
    if (clause === 'means')
      return { ...clauses, means: [rest.join(' '), ...texts.slice(i + 1)].join('; ') };
    clauses[clause] = rest.join(' ');
  }
  return clauses;
}

/** Pivots and other arrays of integers name rows and columns in 32 bits, which bounds the sizes. */
function boundedByIndices(argument: Declaration, all: readonly Declaration[]): Declaration {
  const { name, role, clauses } = argument;
  const holdsIndices = ({ kind, type, details }: Declaration) =>
    kind === 'array' && type === 'int' && details.length > 0;
  if (role !== 'size' || !['m', 'n'].includes(name) || !all.some(holdsIndices)) return argument;
  const bound = `${name} <= ${2 ** 31 - 1}`;
  const legal = clauses.legal ? `(${clauses.legal}) && ${bound}` : bound;
  return { ...argument, clauses: { ...clauses, legal } };
}

export function declarationsOf({ args }: Variant): Declaration[] {
  let passed = 0;
  const all = args.map((line, i) => {
    const [head, ...clauses] = line.text.split(';').map((part) => part.trim());
    const [name, ...words] = head.split(' ');
    const form = formOf(words.join(' '), line);
    const index = ['scalar', 'array', 'select'].includes(form.kind) ? passed++ : -1;
    return {
      name,
      where: line.where,
      position: i + 1,
      index,
      ...form,
      clauses: clausesOf(clauses, line),
    };
  });
  return all.map((argument) => boundedByIndices(argument, all));
}

/** The next `ld` after a matrix, or failing that the one before it, which it then shares. */
export function leadingDimensionOf(
  matrix: Declaration,
  all: readonly Declaration[],
): Declaration | undefined {
  if (matrix.kind !== 'array' || matrix.details.length !== 2) return undefined;
  const lds = all.filter(({ role }) => role === 'ld');
  return lds.find(({ position }) => position > matrix.position) ?? lds.at(-1);
}

export const isFloating = ({ type, kind }: Declaration): boolean =>
  'TRCS'.includes(type) && (kind === 'scalar' || kind === 'array');

export function sitesOf({ attributes, complex }: Variant): CallSite[] {
  const words = attributes.get('calls')?.text.split(' ') ?? [];
  return words.map((word) => {
    const [names, part] = word.split(':');
    const callee = names.split('/').at(complex ? -1 : 0) ?? names;
    return part ? { callee, part: part.replaceAll('-', ' ') } : { callee };
  });
}
