// A program that repeats a bare call, and prints what shows its fault.
import { routineNamed } from '../../lapack/call/description';
import {
  ANSWER_LENGTH,
  LONGEST_WORKSPACE,
  askedWorkspaces,
  dataOf,
  isData,
  isSetting,
} from '../call';
import type { Call, Data } from '../call';
import { FAULTS } from '../check';
import { commandFor } from './c-command';
import * as helpers from './c-helpers';
import { Linkage } from './c-linkage';
import { strayedAt, type Finding, type Reproduction, type Snippet } from './finding';
import { completionOf, literals, type Dialect } from './text';

const SPELLING = { NaN: 'NAN', Inf: 'INFINITY', '-Inf': '-INFINITY', '-0': '-0.0' };

const DIALECT: Dialect = {
  counter: 'int',
  listOfIntegers: (name, items) => `int ${name}[] = {${items}};`,
  setWord: (name, index, word) =>
    `memcpy((char *)${name} + ${4 * index}, &(unsigned){${word}}, 4);`,
};

/** Each is included if the program has one of its names. */
const HEADERS = {
  complex: /creal/,
  math: /NAN|INFINITY|fmin/,
  signal: /sigaction/,
  'sys/mman': /mmap/,
};

const literalOf = (value: string | number) => (typeof value === 'string' ? `'${value}'` : value);

/** A crash is shown behind guard pages, since where else a stray access lands is a matter of luck. */
const isGuarded = ({ call, fault }: Finding) => call.forgiven !== undefined || fault === 'crash';

/** Only the accesses that the program is to show end it. Others are let pass, as they were. */
function protectionOf(finding: Finding, name: string): string {
  if (finding.fault === 'crash') return 'PROT_READ';
  if (!strayedAt(finding, 'past').includes(name)) return 'OPEN';
  return finding.fault === 'overread' ? 'PROT_NONE' : 'PROT_READ';
}

class Body {
  constructor(
    private readonly linkage: Linkage,
    private readonly finding: Finding,
  ) {}

  statements(): string[] {
    const { routine, call } = this.finding;
    const { first } = call;
    const overwritten = dataOf(call).filter(({ name }) =>
      strayedAt(this.finding, 'within').includes(name),
    );
    const settings = [...call.arguments, ...(first?.call.arguments ?? [])].filter(isSetting);
    return [
      ...settings.map(
        (each) => `${this.linkage.typeOf(each)} ${each.name} = ${literalOf(each.value)};`,
      ),
      ...dataOf(call).flatMap((each) => this.declare(each)),
      ...overwritten.flatMap((each) => this.remember(each)),
      ...(first ? this.invoke(first.routine, first.call) : []),
      ...this.warmUp(),
      ...this.invoke(routine.name, call),
      ...this.showOutputs(),
      ...overwritten.flatMap((each) => this.showChanges(each)),
      ...this.showFences(),
    ];
  }

  private bytesOf(data: Data, length: number | string = data.values.length): string {
    return `${length} * sizeof(${this.linkage.typeOf(data)})`;
  }

  private allocation(data: Data, bytes: string, contents = 'NULL'): string {
    if (!isGuarded(this.finding)) return `fenced(${bytes}, ${contents})`;
    return `guarded("${data.name}", ${protectionOf(this.finding, data.name)}, ${bytes}, ${contents})`;
  }

  private declare(data: Data): string[] {
    const { call } = this.finding;
    const { name, values, blank, noise } = data;
    const type = this.linkage.typeOf(data);
    const isSpelt = !blank && !noise && values.length > 0;
    const contents = isSpelt ? `(${type}[]){${literals(values, SPELLING)}}` : undefined;
    const isOnTrial = call.isQuery && call.arguments.includes(data);
    const bytes = this.bytesOf(data, data.askedIn && !isOnTrial ? ANSWER_LENGTH : values.length);
    const declaration = `${type} *${name} = ${this.allocation(data, bytes, contents)};`;
    return [declaration, ...completionOf(data, DIALECT)];
  }

  /** After its workspace query, if it has one. */
  private invoke(name: string, call: Call): string[] {
    const { precision } = this.finding.routine;
    const invocation = ['soil_stack();', ...this.linkage.invocation(name, precision, call)];
    const takings = askedWorkspaces(call).flatMap((data) => {
      const { name: work, askedIn, parts = 1 } = data;
      const entries = parts === 1 ? askedIn : `${parts} * ${askedIn}`;
      return [
        `${askedIn} = fmin(fmax(${work}[0], 1), ${LONGEST_WORKSPACE});`,
        `${work} = ${this.allocation(data, this.bytesOf(data, entries))};`,
      ];
    });
    return takings.length === 0 ? invocation : [...invocation, ...takings, ...invocation];
  }

  /** A library that loads its code at the first call leaves other things on the stack as it does. */
  private warmUp(): string[] {
    const { routine, call, fault } = this.finding;
    const lwork = call.arguments.filter(isSetting).find(({ name }) => name === 'lwork');
    if (fault !== 'crash' || !lwork || dataOf(call).some(({ askedIn }) => askedIn)) return [];
    if (!routineNamed(routine.name).workspaces.some(({ query }) => query > 0)) return [];
    const query = this.linkage.invocation(routine.name, routine.precision, call);
    return [
      '// A query first, so that the routine is loaded.',
      'lwork = -1;',
      ...query,
      `lwork = ${lwork.value};`,
    ];
  }

  private remember(data: Data): string[] {
    return [
      `${this.linkage.typeOf(data)} ${data.name}_before[${data.values.length}];`,
      `memcpy(${data.name}_before, ${data.name}, ${this.bytesOf(data)});`,
    ];
  }

  /** Behind guard pages, only INFO and the answers to a query are judged. */
  private showOutputs(): string[] {
    const { call } = this.finding;
    const isShown = ({ written, passed, returnedAs, askedIn }: Data) =>
      returnedAs ?? (call.isQuery ? askedIn : written && passed !== 'no' && !call.forgiven);
    const arrays = call.arguments.filter(isData).filter(isShown);
    const lines = arrays.map(
      ({ name, values }) =>
        `for (int i = 0; i < ${values.length}; i++) printf("${name}[%d] = %.17g\\n", i, (double)${name}[i]);`,
    );
    if (!call.returns) return lines;
    const result =
      call.returns === 'complex'
        ? '"result = %.17g, %.17g\\n", creal(result), cimag(result)'
        : '"result = %.17g\\n", (double)result';
    return [`printf(${result});`, ...lines];
  }

  private showChanges({ name, values }: Data): string[] {
    return [
      `for (int i = 0; i < ${values.length}; i++)`,
      `  if (memcmp(&${name}[i], &${name}_before[i], sizeof *${name}))`,
      `    printf("${name}[%d] = %.17g, but was %.17g\\n", i, (double)${name}[i], (double)${name}_before[i]);`,
    ];
  }

  private showFences(): string[] {
    const damaged = strayedAt(this.finding, 'beside');
    return dataOf(this.finding.call)
      .filter(({ name }) => damaged.includes(name))
      .map((data) => `check_fences("${data.name}", ${data.name}, ${this.bytesOf(data)});`);
  }
}

export function inC({ backend }: Reproduction, finding: Finding): Snippet {
  const { routine, call, fault } = finding;
  const { first } = call;
  const linkage = new Linkage(backend);
  const predicates = call.arguments
    .filter((each) => 'selects' in each)
    .map(
      (each) =>
        `static ${linkage.integer} ${each.name}(${linkage.typeOf(each)} *value) { return *value > 0; }`,
    );
  const body = new Body(linkage, finding).statements().map((line) => `  ${line}`);
  const definitions = [
    first ? linkage.prototype(first.routine, routine.precision, first.call) : [],
    linkage.prototype(routine.name, routine.precision, call),
    isGuarded(finding) ? helpers.GUARDED : helpers.FENCED,
    strayedAt(finding, 'beside').length > 0 ? helpers.CHECK_FENCES : [],
    dataOf(call).some(({ noise }) => noise) ? helpers.NOISE : [],
    helpers.SOIL_STACK,
    predicates,
    ['int main(void) {', ...body, '}'].join('\n'),
  ];
  const code = definitions.flat().join('\n\n');
  const needed = Object.entries(HEADERS).filter(([, names]) => names.test(code));
  const headers = ['stdio', 'string', ...needed.map(([header]) => header)].sort();
  const source = [
    `// In ${routine.name}, ${FAULTS[fault]}.`,
    ...headers.map((header) => `#include <${header}.h>`),
    `\n${code}`,
  ];
  return { language: 'c', source: source.join('\n'), command: commandFor(backend, routine) };
}
