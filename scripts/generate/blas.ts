// Writes blas-ec/blas and blas-ec/cblas. Every routine is a plain function of its own, so that the
// JIT specialises it: check the types, fill the frame, cross. The JIT inlines only so much, so the
// test for a usual argument is written out, and a check is called only for the others.
import { CblasColMajor, CblasRowMajor } from '../../lib/blas/enums';
import { CBLAS_OPTIONS } from '../../lib/blas/options';
import {
  BLAS_BATCHES,
  BLAS_ROUTINES,
  isOption,
  takesLayout,
  writesTo,
  type BlasArgument,
  type BlasRoutine,
  type OptionKind,
} from '../../lib/catalog/blas';
import { arrayTypeOf, isComplex } from '../../lib/catalog/precision';

type Convention = 'blas' | 'cblas';

const ENUM_TYPES = { transpose: 'Transpose', uplo: 'Uplo', diag: 'Diag', side: 'Side' };
const LETTERS = {
  transpose: "'N', 'T' or 'C'",
  uplo: "'U' or 'L'",
  diag: "'U' or 'N'",
  side: "'L' or 'R'",
};

/** See lib/blas/short-vectors.ts. */
const SHORT_FORMS: Record<string, string> = {
  ddot: 'shortDot(n, x, incx, y, incy)',
  daxpy: 'shortAxpy(n, alpha, x, incx, y, incy)',
};

/** The character code of an option: the usual spellings at once, and any other by way of `check`. */
function codeOf(name: string, kind: OptionKind, style: Convention, check: string): string {
  const { first, letters } = CBLAS_OPTIONS[kind];
  return [...letters].reduceRight((otherwise, letter, i) => {
    const spelling = style === 'blas' ? `'${letter}'` : first + i;
    return `${name} === ${spelling} ? ${letter.charCodeAt(0)} : ${otherwise}`;
  }, check);
}

const spelt = (kind: OptionKind) =>
  [...CBLAS_OPTIONS[kind].letters].map((each) => `'${each}'`).join(' | ');
const typeParameterOf = (name: string) => name[0].toUpperCase() + name.slice(1);

interface Parameter {
  type: string;
  doc: string;
  check: string;
  /** What goes in its slot of the frame: nothing, a number, or two. */
  values: string[];
}

function parameterOf(routine: BlasRoutine, argument: BlasArgument, style: Convention): Parameter {
  const { name, kind, doc } = argument;
  const subject = `'${routine.name}', '${name}', ${name}`;
  if (isOption(kind)) {
    const code =
      style === 'blas'
        ? `letterCodeOf(${subject})`
        : `optionCodeOf(${subject}, CBLAS_OPTIONS.${kind})`;
    return {
      type:
        style === 'blas' ? `Letter<${spelt(kind)}, ${typeParameterOf(name)}>` : ENUM_TYPES[kind],
      doc: style === 'blas' ? `${LETTERS[kind]}. ${doc}` : doc,
      check: `const $${name} = ${codeOf(name, kind, style, code)};`,
      values: [`$${name}`],
    };
  }
  if (kind === 'array') {
    const type = arrayTypeOf(routine.precision).name;
    return {
      type,
      doc,
      check: `if (typeName(${name}) !== '${type}') checkArray(${subject}, '${type}');`,
      values: [],
    };
  }
  if (kind === 'scalar' && isComplex(routine.precision)) {
    const check = `const $${name} = complexOf(${subject});`;
    return { type: 'Complex', doc, check, values: [`$${name}[0]`, `$${name}[1]`] };
  }
  const check =
    kind === 'integer'
      ? `if (typeof ${name} !== 'number' || (${name} | 0) !== ${name}) checkInteger(${subject});`
      : `if (typeof ${name} !== 'number') checkReal(${subject});`;
  return { type: 'number', doc, check, values: [name] };
}

const slot = (index: number, part = 0) => `slots[${2 * (index + 1) + part}]`;

/** The return type, and the statements that make the call and give its result. */
function ending(routine: BlasRoutine, call: string, style: Convention): [string, ...string[]] {
  const pair = (kind?: string) => kind === 'scalar' && isComplex(routine.precision);
  const outputs = routine.arguments.flatMap(({ kind, returnedAs }, i) => {
    if (!returnedAs) return [];
    const value = pair(kind) ? `[${slot(i)}, ${slot(i, 1)}]` : slot(i);
    return { name: returnedAs, type: pair(kind) ? 'Complex' : 'number', value };
  });
  if (outputs.length > 0) {
    return [
      `{ ${outputs.map(({ name, type }) => `${name}: ${type}`).join('; ')} }`,
      `${call};`,
      `return { ${outputs.map(({ name, value }) => `${name}: ${value}`).join(', ')} };`,
    ];
  }
  const { returns } = routine;
  if (!returns) return ['void', `${call};`];
  if (pair(returns)) return ['Complex', `return [${call}, imaginaryResult()];`];
  if (style === 'cblas' && returns === 'search') return ['number', `return ${call} - 1;`];
  if (style === 'cblas' && returns === 'position') {
    return ['number', `return Math.max(0, ${call} - 1);`];
  }
  return ['number', `return ${call};`];
}

const givesIndex = ({ returns }: BlasRoutine) => returns === 'position' || returns === 'search';

function returnsDoc(routine: BlasRoutine, style: Convention): string[] {
  if (!givesIndex(routine)) return [];
  const none = style === 'cblas' && routine.returns === 'search' ? -1 : 0;
  return [`@returns Its index, from ${style === 'blas' ? 1 : 0}; ${none} if there is none.`];
}

function functionOf(routine: BlasRoutine, style: Convention): string {
  const { name } = routine;
  const parameters = routine.arguments
    .map((argument, index) => ({ ...argument, index, ...parameterOf(routine, argument, style) }))
    .filter(({ passed }) => passed);
  const layout = style === 'cblas' && takesLayout(routine);
  const signature = routine.arguments.map((argument) => argument.name);
  const arrays = parameters.filter(({ kind }) => kind === 'array');
  const mode = layout ? 'rowMajor ? ROW_MAJOR : COLUMN_MAJOR' : 'COLUMN_MAJOR';
  const call = `cross(${name.toUpperCase()}, ${mode}, ${arrays.length})`;
  const [resultType, ...last] = ending(routine, call, style);

  const declared = [
    ...(layout ? [{ name: 'layout', type: 'Layout', doc: 'How the matrices are stored.' }] : []),
    ...parameters,
  ];
  const comment = [
    routine.summary,
    ...declared.map((p) => `@param ${p.name} ${p.doc}`),
    ...returnsDoc(routine, style),
  ];
  const letters = style === 'blas' ? parameters.filter(({ kind }) => isOption(kind)) : [];
  const generics = letters.map((p) => `${typeParameterOf(p.name)} extends string`).join(', ');
  // A complex scalar goes on as its copy, in which no getter can run.
  const checked = declared.map((p) => (p.type === 'Complex' ? `$${p.name}` : p.name));
  const body = [
    ...(layout
      ? [
          `const rowMajor = layout === ${CblasRowMajor} || (layout !== ${CblasColMajor} && isRowMajor('${name}', layout));`,
        ]
      : []),
    ...parameters.map(({ check }) => check),
    ...(givesIndex(routine)
      ? []
      : [`if (watching.isOn) return watch('${name}', ${name}, ${checked.join(', ')});`]),
    ...(name in SHORT_FORMS
      ? [`if (fitLoop(n, x, incx, y, incy)) return ${SHORT_FORMS[name]};`]
      : []),
    ...parameters.flatMap((p) => p.values.map((value, i) => `${slot(p.index, i)} = ${value};`)),
    ...arrays.map((p, ordinal) => {
      const use = writesTo(routine, p.name) ? 'Write' : 'Read';
      return `passArray(${name.toUpperCase()}, ${ordinal}, ${p.index + 1}, ${p.name}, ${use});`;
    }),
    ...last,
  ];
  return [
    `const ${name.toUpperCase()} = nativeRoutine('${name}', '${signature.join(' ')}');`,
    ['/**', ...comment].join('\n * ') + '\n */',
    `export function ${name}${generics && `<${generics}>`}(${declared.map((p) => `${p.name}: ${p.type}`).join(', ')}): ${resultType} {`,
    ...body.map((line) => `  ${line}`),
    '}',
    ...(style === 'cblas' ? [`export { ${name} as cblas_${name} };`] : []),
  ].join('\n');
}

const PRELUDE = `// Generated by scripts/generate/blas.ts from lib/catalog/blas.ts.
import * as native from '../blas/native';
import * as short from '../blas/short-vectors';
import * as validate from '../blas/validate';
import * as switches from '../blas/watching';
import type { Complex } from '../catalog/precision';
import type * as Watcher from '../tracing/watch';
`;

const IMPORTS = {
  blas: `import type { Letter } from '../blas/validate';`,
  cblas: `import type { Diag, Layout, Side, Transpose, Uplo } from '../blas/enums';
import { CBLAS_OPTIONS, isRowMajor, optionCodeOf } from '../blas/options';

export * from '../blas/enums';`,
};

function moduleOf(style: Convention): string {
  const functions = [...BLAS_ROUTINES, ...BLAS_BATCHES].map((routine) =>
    functionOf(routine, style),
  );
  // Constants of the module's own spare a lookup among another's exports at each use. That also keeps
  // ddot and daxpy within the 460 bytes of bytecode that V8 will inline, which halves their least time.
  const constants = `const { COLUMN_MAJOR, ${style === 'cblas' ? 'ROW_MAJOR, ' : ''}cross, frame: slots, imaginaryResult, nativeRoutine, passArray } = native;
const { Read, Write } = native.Use;
const { fitLoop, shortAxpy, shortDot } = short;
const { arrayTypeName: typeName, complexOf${style === 'blas' ? ', letterCodeOf' : ''} } = validate;
const checkArray: typeof validate.checkArray = validate.checkArray;
const checkInteger: typeof validate.checkInteger = validate.checkInteger;
const checkReal: typeof validate.checkReal = validate.checkReal;
const { watching } = switches;
let loaded: typeof Watcher | undefined;
const watch: typeof Watcher.watch = (...args) => (loaded ??= require('../tracing/watch') as typeof Watcher).watch(...args);`;
  return [PRELUDE + IMPORTS[style], constants, ...functions].join('\n\n') + '\n';
}

export function blasFiles(): Record<string, string> {
  return { 'lib/generated/blas.ts': moduleOf('blas'), 'lib/generated/cblas.ts': moduleOf('cblas') };
}
