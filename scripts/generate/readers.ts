// Writes native/generated/lapack.h: for each routine that the kernels have, a struct of its
// arguments and the function that reads and checks them. native/consistent/lapack has the rest.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MOST_ARGUMENTS, MOST_ARRAYS } from '../../lib/backend/crossing';
import { declarationsOf, splitList, type Declaration } from './lapack/declarations';
import { fail, readVariants, type Variant } from './lapack/entries';

const TARGET = join(__dirname, '../../native/generated/lapack.h');

const ELEMENTS: Partial<Record<string, string>> = {
  T: 'T',
  R: 'Real<T>',
  C: 'Complex<Real<T>>',
  int: 'std::int32_t',
  bool: 'std::int32_t',
};
const SCALARS: Partial<Record<string, string>> = {
  ...ELEMENTS,
  int: 'Index',
  bool: 'bool',
  letter: 'char',
};

/** What may follow `@native`. */
const STANDINGS: Partial<Record<string, string>> = {
  '': 'Apart',
  'stand-in': 'StandsIn',
  always: 'Replaces',
};

const camelCase = (name: string) => name.replace(/_(.)/g, (_, next: string) => next.toUpperCase());
const pascalCase = (name: string) => camelCase(`_${name}`);

const isNative = ({ topic, attributes }: Variant) =>
  topic.startsWith('steps') || attributes.has('native');
const isIntegral = ({ type }: Declaration) => type === 'int' || type === 'bool';
const isField = ({ index, role }: Declaration) => index >= 0 && role !== 'ld';

function unreadable(argument: Declaration): never {
  return fail(argument, `native code cannot read an argument such as ${argument.name}`);
}

const elementOf = (argument: Declaration) => ELEMENTS[argument.type] ?? unreadable(argument);

function typeOf(argument: Declaration): string {
  const { kind, type, details, intent } = argument;
  if (kind === 'scalar') return SCALARS[type] ?? unreadable(argument);
  if (kind !== 'array') return unreadable(argument);
  if (details.length === 2) return `Block<${elementOf(argument)}>`;
  return `${intent === 'in' ? 'const ' : ''}${elementOf(argument)}*`;
}

/** Writes the statements that read one variant's arguments. */
class Compiler {
  private readonly all: Declaration[];

  constructor(private readonly variant: Variant) {
    this.all = declarationsOf(variant);
  }

  private before({ position }: Declaration): Declaration | undefined {
    return this.all[position - 2];
  }

  private after({ position }: Declaration): Declaration | undefined {
    return this.all[position];
  }

  private valueOf(argument: Declaration, at: Declaration): string {
    const { name, kind, role, position, details } = argument;
    if (position > at.position)
      return role === 'size' ? `in->integerAt(${position})` : unreadable(at);
    if (role === 'ld') return `${this.before(argument)?.name}.ld`;
    return kind === 'array' && details.length === 0 ? `*${name}` : name;
  }

  /** Products and quotients are in doubles, as in JavaScript, and so cannot overflow. */
  private formula(text: string, at: Declaration): string {
    return text.replace(/'\w*'| [*/] |\b[a-z]\w*/gi, (word) => {
      if (word.startsWith(' ')) return ` * 1.0${word}`;
      if (word.startsWith("'")) return word.length === 3 ? word : word.replaceAll("'", '"');
      if (word === 'complex') return 'isComplex<T>';
      if (word === 'querying') return 'in.isQuery()';
      const argument = this.all.find(({ name }) => name === word);
      return argument ? this.valueOf(argument, at) : word;
    });
  }

  private count(text: string, at: Declaration): string {
    const condition = at.clauses.if;
    return `countOf(${this.formula(condition ? `${text}, ${condition}` : text, at)})`;
  }

  private scalar(argument: Declaration): string {
    const { role, type, letters } = argument;
    if (role === 'size') return 'in->size()';
    if (type === 'letter')
      return letters === '*' ? unreadable(argument) : `in->letter("${letters}")`;
    if (type === 'int') return 'in->integer()';
    return type === 'bool' ? 'in->integer() != 0' : `in->scalar<${typeOf(argument)}>()`;
  }

  private matrix(argument: Declaration): string {
    const ld = this.after(argument);
    if (ld?.role !== 'ld' || ld.clauses.legal) unreadable(argument);
    const element = elementOf(argument);
    const [rows, cols] = argument.details.map((size) => this.count(size, argument));
    return `in.block<${element}>(${rows}, ${cols})`;
  }

  private vector(argument: Declaration): string {
    const { details, clauses, intent } = argument;
    const length = this.count(clauses.native ?? details.at(0) ?? '1', argument);
    if (!isIntegral(argument)) return `in->array<${elementOf(argument)}>(${length})`;
    return `in.integers(${length}, Intent::${pascalCase(intent ?? '')})`;
  }

  private value(argument: Declaration): string {
    const { kind, details, clauses } = argument;
    if (kind === 'array')
      return details.length === 2 ? this.matrix(argument) : this.vector(argument);
    if (!clauses.if) return this.scalar(argument);
    const used = this.formula(clauses.if, argument);
    return `(${used}) ? ${this.scalar(argument)} : in.skip<${typeOf(argument)}>()`;
  }

  private legality(argument: Declaration): string[] {
    const { kind, clauses, details } = argument;
    const legal = kind === 'scalar' ? (clauses.native ?? clauses.legal) : clauses.legal;
    // The kernels stay in bounds whatever an array holds.
    if (!legal || legal === 'true' || (kind === 'array' && details.length > 0)) return [];
    const condition = clauses.if ? `!(${clauses.if}) || (${legal})` : legal;
    const excuse = this.looksIntoArrays(legal) ? 'in.isQuery() || ' : '';
    return [`in.require(${excuse}(${this.formula(condition, argument)}), "${legal}");`];
  }

  private looksIntoArrays(formula: string): boolean {
    const words = formula.split(/\W+/);
    return this.all.some(({ kind, name }) => kind === 'array' && words.includes(name));
  }

  private workspace(work: Declaration): string {
    const query = this.after(work);
    if (query?.kind !== 'query') return 'in.skip();';
    const least = query.clauses.native ?? query.clauses.least ?? '1';
    return `in.workspace<${elementOf(work)}>(${this.count(least, query)});`;
  }

  private reading(argument: Declaration): string[] {
    const { name, kind } = argument;
    if (kind === 'work') return [this.workspace(argument)];
    if (kind === 'length') return ['in.skip();'];
    if (kind === 'query' && this.before(argument)?.kind !== 'work') unreadable(argument);
    if (!isField(argument)) return [];
    return [`const auto ${name} = ${this.value(argument)};`, ...this.legality(argument)];
  }

  /** Of the `valid` clauses, those that bound pivots. They are looked at last, and not in a query. */
  private validity(argument: Declaration): string[] {
    const bounds = /^(?:(.+) \|\| )?within\((.+)\)$/.exec(argument.clauses.valid ?? '');
    if (!bounds) return [];
    const last = this.all[this.all.length - 1];
    const [excused = 'false', list] = bounds.slice(1) as [string | undefined, string];
    const operands = splitList(list).map((operand) => this.formula(operand, last));
    const check = `requireWithin(${argument.position}, ${operands.join(', ')});`;
    return [`if (!(${this.formula(excused, last)})) ${check}`];
  }

  get infoPosition(): number {
    return this.all.find(({ kind }) => kind === 'info')?.position ?? 0;
  }

  fields(): string {
    const fields = this.all.filter(isField);
    return fields.map((field) => `  ${typeOf(field)} ${field.name};\n`).join('');
  }

  private work(): string[] {
    const { realFamily, attributes } = this.variant;
    const struct = pascalCase(attributes.get('like')?.text ?? realFamily);
    const names = this.all.filter(isField).map(({ name }) => name);
    const call = `${camelCase(realFamily)}(${struct}<T>{${names.join(', ')}})`;
    const checks = this.all.flatMap((argument) => this.validity(argument));
    if (this.infoPosition === 0)
      return [...checks, attributes.has('returns') ? `in->give(${call});` : `${call};`];
    return ['in.finish([&] {', ...[...checks, `return ${call};`].map((line) => `  ${line}`), '});'];
  }

  body(): string {
    const reading = this.all.flatMap((argument) => this.reading(argument));
    const queries = this.all
      .filter(({ kind }) => kind === 'query')
      .map(({ position }) => `in.lookForQuery(${position});`);
    return [...queries, ...reading, ...this.work()].map((line) => `  ${line}\n`).join('');
  }
}

/** A family's text, and its complex form's if that differs. */
function textsOf(family: Variant[], write: (form: Compiler) => string): [string, string?] {
  const [first, second = first] = family.map((variant) => write(new Compiler(variant)));
  return second === first ? [first] : [first, second];
}

/** An entry that is `@like` another shares its struct. */
function structOf(family: Variant[]): string {
  if (family[0].attributes.has('like')) return '';
  const name = pascalCase(family[0].realFamily);
  const [first, complex] = textsOf(family, (form) => form.fields());
  const struct = `template <class T>\nstruct ${name} {\n${first}};\n\n`;
  if (!complex) return struct;
  return `${struct}template <class T> requires isComplex<T>\nstruct ${name}<T> {\n${complex}};\n\n`;
}

function readerOf(family: Variant[]): string {
  const [first, complex] = textsOf(family, (form) => form.body());
  const body = complex
    ? `  if constexpr (!isComplex<T>) {\n${first}  } else {\n${complex}  }\n`
    : first;
  // LU and Cholesky are often so small that reading them takes as long as the work.
  const inline = family[0].attributes.get('ours')?.text === 'always' ? 'BLAS_EC_READ_INLINE ' : '';
  return `template <class T>
${inline}void read${pascalCase(family[0].realFamily)}(Reader& reader) {
  LapackReader in(reader);
${body}}\n\n`;
}

function rowOf(variant: Variant): string {
  const { family, realFamily, complex, attributes } = variant;
  const word = attributes.get('native')?.text ?? '';
  const standing = STANDINGS[word] ?? fail(variant, `there is no "@native ${word}"`);
  const integers = declarationsOf(variant).filter(
    (each) => each.kind === 'array' && isIntegral(each),
  );
  if (word && integers.length > 1) fail(variant, 'a stand-in can widen only one array of integers');
  const all = declarationsOf(variant);
  if (
    all.length > MOST_ARGUMENTS ||
    all.filter(({ kind }) => kind === 'array').length > MOST_ARRAYS
  )
    fail(variant, `a call has room for ${MOST_ARGUMENTS} arguments, ${MOST_ARRAYS} of them arrays`);
  const { infoPosition } = new Compiler(variant);
  const row = `"?${family}", read${pascalCase(realFamily)}<T>, ${infoPosition}, Standing::${standing}`;
  return `  if constexpr (${complex ? '' : '!'}isComplex<T>) add<T>(table, ${row});\n`;
}

const variants = readVariants().filter(isNative);
const families = [...new Set(variants.map(({ realFamily }) => realFamily))].map((name) =>
  variants.filter(({ realFamily }) => realFamily === name),
);
const text = `// Generated by scripts/generate/readers.ts from lib/catalog/lapack.
#pragma once

#include "consistent/lapack/arguments.h"
#include "consistent/lapack/formulas.h"

// NOLINTBEGIN
namespace blas_ec::consistent::lapack {

${families.map(structOf).join('')}${families.map(readerOf).join('')}template <class T>
void addRoutines(Table& table) {
${variants.map(rowOf).join('')}}

}  // namespace blas_ec::consistent::lapack
// NOLINTEND
`;

// An untouched file spares the compiler.
mkdirSync(dirname(TARGET), { recursive: true });
if (!existsSync(TARGET) || readFileSync(TARGET, 'utf8') !== text) writeFileSync(TARGET, text);
