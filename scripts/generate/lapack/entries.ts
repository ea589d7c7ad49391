// Reads lib/catalog/lapack/*.def, whose language docs/catalog.md describes.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isComplex, PRECISIONS, type Precision } from '../../../lib/catalog/precision';

export interface Line {
  readonly text: string;
  /** file:line */
  readonly where: string;
}

/** One name of an entry, in its real or its complex precisions. */
export interface Variant {
  readonly topic: string;
  readonly family: string;
  /** For the second of a pair such as orgqr/ungqr, the first; otherwise `family`. */
  readonly realFamily: string;
  readonly complex: boolean;
  readonly routines: readonly { name: string; precision: Precision }[];
  readonly summary: string;
  readonly where: string;
  readonly args: readonly Line[];
  /** By name, without the @. */
  readonly attributes: ReadonlyMap<string, Line>;
}

interface Entry {
  readonly topic: string;
  readonly header: Line;
  readonly lines: Line[];
}

const FOLDER = join(__dirname, '../../../lib/catalog/lapack');
const ATTRIBUTES = [
  'ill-posed',
  'even',
  'empty',
  'calls',
  'opaque',
  'internal',
  'unwatched',
  'returns',
  'like',
  'native',
  'ours',
  'distrust',
  'vendor-only',
  'solved',
  'repair',
  'takes-huge',
  'unplanned',
];

export function fail({ where }: { where: string }, problem: string): never {
  throw new Error(`${where}: ${problem}`);
}

function entriesOf(file: string): Entry[] {
  const entries: Entry[] = [];
  const lines = readFileSync(join(FOLDER, file), 'utf8').split('\n');
  for (const [i, raw] of lines.entries()) {
    const line = { text: raw.trim(), where: `lib/catalog/lapack/${file}:${i + 1}` };
    if (line.text === '' || line.text.startsWith('#')) continue;
    if (!raw.startsWith(' '))
      entries.push({ topic: basename(file, '.def'), header: line, lines: [] });
    else (entries.at(-1) ?? fail(line, 'this line belongs to no entry')).lines.push(line);
  }
  return entries;
}

function namesOf({ header }: Entry) {
  const words = header.text.slice(0, header.text.indexOf(':')).split(/\s+/);
  return words
    .flatMap((word) => {
      const forms = word.replace(/^(\w+)\/(\w+)$/, '$1(sd) $2(cz)').split(' ');
      return forms.map((form) => [form, /\w+/.exec(word)?.[0] ?? word]);
    })
    .map(([word, realFamily]) => {
      const [, whole, family, letters = 'sdcz'] =
        /^(=?)(\w+)(?:\(([sdcz]+)\))?$/.exec(word) ?? fail(header, `"${word}" is not a name`);
      const precisions = PRECISIONS.filter((precision) => letters.includes(precision));
      const routines = precisions.map((precision) => ({
        name: whole ? family : precision + family,
        precision,
      }));
      return { family, realFamily, routines };
    });
}

/** The lines that apply to a variant, without the word that says so. */
function linesFor(entry: Entry, family: string, complex: boolean) {
  const qualifiers = ['real', 'complex', ...namesOf(entry).map((name) => name.family)];
  const args: Line[] = [];
  const attributes = new Map<string, Line>();
  for (const { text, where } of entry.lines) {
    const words = text.replace(/^@/, '').split(/\s+/);
    const isAttribute = text.startsWith('@');
    let applies = true;
    while (qualifiers.includes(words[0])) {
      applies = [complex ? 'complex' : 'real', family].includes(words.shift() ?? '') && applies;
    }
    if (!applies) continue;
    if (!isAttribute) args.push({ text: words.join(' '), where });
    else if (!ATTRIBUTES.includes(words[0])) fail({ where }, `there is no attribute @${words[0]}`);
    else attributes.set(words[0], { text: words.slice(1).join(' '), where });
  }
  return { args, attributes };
}

const argumentOf = ({ text }: Line) => text.split(' ')[0];

/** Another entry's arguments, with some replaced, some added and some left out. */
function amended(model: Line[], own: Line[], omitted: string[]): Line[] {
  const lines = model.filter((line) => !omitted.includes(argumentOf(line)));
  const indexOf = (name: string) => lines.findIndex((line) => argumentOf(line) === name);
  for (const line of own) {
    const [text, next = 'info'] = line.text.split('; before ');
    const replaced = indexOf(argumentOf(line));
    if (replaced >= 0) lines[replaced] = line;
    else if (indexOf(next) >= 0) lines.splice(indexOf(next), 0, { ...line, text });
    else fail(line, `there is no ${next} for this to come before`);
  }
  return lines;
}

export function readVariants(): Variant[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.def'));
  const entries = files.sort().flatMap(entriesOf);

  function resolved(entry: Entry, family: string, complex: boolean): ReturnType<typeof linesFor> {
    const { args, attributes } = linesFor(entry, family, complex);
    const like = attributes.get('like');
    if (!like) return { args, attributes };
    const [name, without] = like.text.split(' without ') as [string, string?];
    const twin = entries.find((other) => namesOf(other).some(({ family }) => family === name));
    const model = resolved(twin ?? fail(like, `there is no entry ${name}`), name, complex);
    const empty = model.attributes.get('empty');
    if (empty && !attributes.has('empty')) attributes.set('empty', empty);
    if (without || args.length > 0) attributes.delete('like');
    return { args: amended(model.args, args, without?.split(' ') ?? []), attributes };
  }

  return entries.flatMap((entry) =>
    namesOf(entry).flatMap(({ family, realFamily, routines }) =>
      [false, true]
        .map((complex) => ({
          topic: entry.topic,
          family,
          realFamily,
          complex,
          routines: routines.filter(({ precision }) => isComplex(precision) === complex),
          summary: entry.header.text.slice(entry.header.text.indexOf(':') + 1).trim(),
          where: entry.header.where,
          ...resolved(entry, family, complex),
        }))
        .filter((variant) => variant.routines.length > 0),
    ),
  );
}
