// Compiles a catalog entry to the source of a Signature: each formula becomes a small function.
import * as predicates from '../../../lib/catalog/predicates';
import * as regions from '../../../lib/catalog/regions';
import {
  declarationsOf,
  isFloating,
  leadingDimensionOf,
  sitesOf,
  splitList,
  type Declaration,
} from './declarations';
import { fail, type Line, type Variant } from './entries';

const MATH = ['min', 'max', 'abs', 'floor', 'ceil', 'log2', 'log', 'sqrt', 'trunc'];
const LITERALS = ['true', 'false', 'Infinity', 'Math', 'A', 'B'];
const IDENTIFIER = /'[^']*'|(?<![\w.])[A-Za-z_]\w*(?=(\()?)/g;

function typeInFormulas({ kind, type, details }: Declaration): string {
  const integral = type === 'int' || type === 'bool';
  if (type === 'letter') return 'string';
  if (kind === 'array' && !integral) return 'Float64Array';
  if (kind === 'array' && details.length > 0) return 'Int32Array';
  return type === 'bool' ? 'boolean' : 'number';
}

/** What is absent still has its field: the JIT reads objects of one shape many times faster. */
function objectOf(fields: Record<string, string | number | boolean | undefined>): string {
  const entries = Object.entries(fields).map(
    ([key, value]) => `${key}: ${value === false ? undefined : value}`,
  );
  return `{ ${entries.join(', ')} }`;
}

const quoted = (value: unknown) => (value === undefined ? undefined : JSON.stringify(value));

class Compiler {
  private readonly all: Declaration[];

  constructor(private readonly variant: Variant) {
    this.all = declarationsOf(variant);
  }

  private named(name: string): Declaration | undefined {
    return this.all.find((declaration) => declaration.name === name);
  }

  private expression(text: string, at: { where: string }): string {
    return text.replace(IDENTIFIER, (word, called?: string) => {
      const argument = called ? undefined : this.named(word);
      if (argument?.kind === 'length') return `(${this.expression(argument.details[0], at)})`;
      if (argument && argument.index >= 0)
        return `(v[${argument.index}] as ${typeInFormulas(argument)})`;
      if (word === 'complex') return `(${this.variant.complex} as boolean)`;
      if (word === 'name') return `('${this.variant.family}' as string)`;
      if (word.startsWith("'") || word === 'info' || LITERALS.includes(word)) return word;
      if (MATH.includes(word)) return `Math.${word}`;
      if (word in regions) return `regions.${word}`;
      if (word in predicates) return `predicates.${word}`;
      return fail(at, `${this.variant.family} has no "${word}" for this formula to use`);
    });
  }

  private formula(text: string, at: { where: string }): string {
    const body = this.expression(text, at);
    const values = body.includes('v[') ? 'v' : '_';
    return `(${values}${/\binfo\b/.test(body) ? ', info' : ''}) => ${body}`;
  }

  private powers(text: string, at: Declaration): string {
    const parts = splitList(text).map((part) => `[${part.replace(' on ', ', ')}]`);
    const body = this.expression(`[${parts.join(', ')}]`, at);
    const uses = { v: /v\[/, A: /\bA\b/, B: /(?<!')\bB\b/ };
    const parameters = Object.entries(uses).map(([name, use]) =>
      use.test(body) ? name : `_${name}`,
    );
    return `(${parameters.join(', ')}) => ${body}`;
  }

  private scales(argument: Declaration): string | undefined {
    if (!argument.clauses.scales) return undefined;
    const [entry, exit = entry] = argument.clauses.scales.split(' -> ');
    return objectOf({ entry: this.powers(entry, argument), exit: this.powers(exit, argument) });
  }

  private leastLd(ld: Declaration): string {
    const rows = this.all
      .filter((matrix) => leadingDimensionOf(matrix, this.all) === ld)
      .map(({ details: [rows], clauses }) =>
        clauses.if ? `(${clauses.if}) ? (${rows}) : 0` : rows,
      );
    return `max(${['1', ...rows].join(', ')})`;
  }

  private legality(argument: Declaration): string | undefined {
    const { name, role, letters, clauses, intent } = argument;
    const conditions = clauses.legal ? [clauses.legal] : [];
    if (role === 'size') conditions.unshift(`${name} >= 0`);
    if (role === 'ld')
      conditions.push(clauses.legal ? `${name} >= 0` : `${name} >= ${this.leastLd(argument)}`);
    if (letters && letters !== '*' && intent !== 'out' && !clauses.legal) {
      conditions.push(`oneOf(${name}, '${letters}')`);
    }
    if (conditions.length === 0) return undefined;
    const legal = conditions.map((condition) => `(${condition})`).join(' && ');
    return clauses.if ? `!(${clauses.if}) || ${legal}` : legal;
  }

  private firstIllegal(): string {
    const tests = this.all.flatMap((argument) => {
      const legal = this.legality(argument);
      return legal ? [`!(${this.expression(legal, argument)}) ? ${argument.position}`] : [];
    });
    return `(${tests.length > 0 ? 'v' : ''}) => ${[...tests, '0'].join(' : ')}`;
  }

  private array(argument: Declaration) {
    const { details, clauses, intent } = argument;
    const [rows = '1', cols = '1'] = details;
    const whole = `full(${rows}, ${cols})`;
    const formula = (text: string) => this.formula(text, argument);
    return {
      intent: quoted(intent),
      rank: details.length,
      rows: formula(rows),
      cols: formula(cols),
      ld: leadingDimensionOf(argument, this.all)?.index ?? -1,
      reads: formula(intent === 'out' ? 'none' : (clauses.reads ?? clauses.holds ?? whole)),
      defines: formula(intent === 'in' ? 'none' : (clauses.defines ?? clauses.holds ?? whole)),
      valid: clauses.valid && formula(clauses.valid),
      room: clauses.room && formula(clauses.room),
      divisor: 'divisor' in clauses,
      columns: 'columns' in clauses,
      finite: 'finite' in clauses,
      shrinks: 'shrinks' in clauses,
    };
  }

  private workspace(argument: Declaration) {
    const linked = this.named(argument.details[0] ?? '');
    const query = linked?.kind === 'query' ? linked : undefined;
    const size = ['1', ...argument.details].map((factor) => `(${factor})`).join(' * ');
    const least = query ? (query.clauses.least ?? '1') : size;
    const condition = argument.clauses.if;
    return {
      least: this.formula(condition ? `(${condition}) ? ${least} : 0` : least, argument),
      query: query?.position ?? 0,
    };
  }

  private argument(argument: Declaration): string {
    const { kind, name, position, index, type, clauses, details } = argument;
    const common = { kind: quoted(kind), name: quoted(name), position };
    const formula = (text: string) => this.formula(text, argument);
    const passed = () => ({
      ...common,
      index,
      used: clauses.if ? formula(`!!(${clauses.if})`) : 'always',
      scales: this.scales(argument),
    });
    const typed = { type: quoted(type), letters: quoted(argument.letters) };
    switch (kind) {
      case 'scalar': {
        const least = argument.role === 'ld' ? formula(this.leastLd(argument)) : undefined;
        return objectOf({ ...passed(), ...typed, least });
      }
      case 'array':
        return objectOf({ ...passed(), ...typed, ...this.array(argument) });
      case 'select':
        return objectOf({ ...passed(), parameters: quoted(details) });
      case 'work':
        return objectOf({ ...common, type: typed.type, ...this.workspace(argument) });
      default:
        return objectOf({ ...common, value: formula(clauses.least ?? details[0]) });
    }
  }

  /** Whether a size or a region depends on more than the letters and integers that go in. */
  private isShapeless(): boolean {
    const data = this.all.filter((each) => each.kind === 'array' || isFloating(each));
    // What is defined may depend on a count that the routine sets.
    const contents = data.filter((each) => isFloating(each) || each.details.length > 0);
    const mentions = (these: Declaration[], ...texts: (string | undefined)[]) => {
      const words: string[] = texts.join(' ').match(IDENTIFIER) ?? [];
      return these.some(({ name }) => words.includes(name));
    };
    return this.all.some(
      ({ details, clauses: { if: used, least, room, reads, holds, defines } }) =>
        mentions(data, ...details, used, least, room, reads, holds) || mentions(contents, defines),
    );
  }

  /** Who runs the routine. The compiler of the generated source checks the names. */
  private route() {
    const { attributes } = this.variant;
    const names = (key: string) => quoted(attributes.get(key)?.text.split(' ') ?? []);
    const condition = (line?: Line) => line && this.formula(line.text, line);
    return {
      ours: quoted(attributes.get('ours')?.text),
      distrust: names('distrust'),
      vendorOnly: condition(attributes.get('vendor-only')),
      solved: condition(attributes.get('solved')),
      repairs: names('repair'),
      unplanned: attributes.has('unplanned'),
      takesHuge: attributes.has('takes-huge'),
    };
  }

  signature(): string {
    const { family, realFamily, attributes, complex } = this.variant;
    const sizes = this.all.filter(({ role, name }) => role === 'size' && ['m', 'n'].includes(name));
    const empty = attributes.get('empty') ?? {
      text: sizes.map(({ name }) => `${name} == 0`).join(' || ') || 'false',
      where: this.variant.where,
    };
    return objectOf({
      family: quoted(family),
      realFamily: quoted(realFamily),
      args: `[\n${this.all.map((argument) => `  ${this.argument(argument)},\n`).join('')}]`,
      firstIllegal: this.firstIllegal(),
      empty: this.formula(empty.text, empty),
      meaning: quoted(this.named('info')?.clauses.means),
      sites: quoted(sitesOf(this.variant)),
      hermitian: complex && /^(h|p|lanh|lahe|zcpo)/.test(family),
      shapeless: this.isShapeless(),
      illPosed: attributes.has('ill-posed'),
      even: attributes.has('even'),
      opaque: attributes.has('opaque'),
      internal: attributes.has('internal'),
      returns: quoted(attributes.get('returns')?.text),
      ...this.route(),
    });
  }
}

/** One module per topic, so that a program loads only the signatures near those it calls. */
export function signatureModule(variants: readonly Variant[]): string {
  const definitions = variants.map((variant, i) => {
    const routines = variant.routines.map(
      ({ name, precision }) => `${name}: ['${precision}', signature${i}]`,
    );
    return {
      code: `const signature${i} = (): Signature => (${new Compiler(variant).signature()});\n`,
      routines,
    };
  });
  const code = definitions.map((definition) => definition.code).join('');
  const imports = ['predicates', 'regions']
    .filter((name) => code.includes(`${name}.`))
    .map((name) => `import * as ${name} from '../../catalog/${name}';\n`);
  return `${imports.join('')}import type { Signature, Topic } from '../../catalog/signature';
const always = () => true;
${code}export const topic: Topic = { ${definitions.flatMap(({ routines }) => routines).join(', ')} };
`;
}
