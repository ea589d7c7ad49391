// Programs that repeat one call: in C for a bare vendor, whose maintainer then needs nothing of
// ours, and in JavaScript for blas-ec.
import { dirname } from 'node:path';
import { isSingle } from '../catalog/precision';
import type { Backend } from '../backend/library';
import { isData, type Argument, type Call, type Data, type Values } from './call';
import { formatReal } from './numbers';
import type { Example } from './results';
import { cblasArguments, passedToBlasEc, type SubjectName } from './subject';
import type { Routine } from './suite';

export interface Reproduction {
  subject: SubjectName;
  backend: Backend;
}

type Snippet = NonNullable<Example['snippet']>;

function shellWord(text: string): string {
  return /^[\w/.:+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function literals(values: Values, spelling: Record<string, string | undefined>): string {
  const texts = Array.from(values, (value) => formatReal(value, values instanceof Float32Array));
  return texts.map((text) => spelling[text] ?? text).join(', ');
}

const C_SPELLING = { NaN: 'NAN', Inf: 'INFINITY', '-Inf': '-INFINITY', '-0': '-0.0' };
const JS_SPELLING = { Inf: 'Infinity', '-Inf': '-Infinity' };

function inC({ backend }: Reproduction, { name, precision, group }: Routine, call: Call): Snippet {
  const integer = backend.integerBits === 64 ? 'int64_t' : 'int';
  const typeOf = (argument: Argument) => {
    if (!isData(argument)) return typeof argument.value === 'string' ? 'char' : integer;
    if (argument.values instanceof Int32Array) return integer;
    return argument.values instanceof Float32Array ? 'float' : 'double';
  };
  const declare = (argument: Argument) => {
    const head = `  ${typeOf(argument)} ${argument.name}`;
    if (!isData(argument))
      return `${head} = ${JSON.stringify(argument.value).replaceAll('"', "'")};`;
    if (argument.blank) return `${head}[${argument.values.length}] = {0};`;
    return `${head}[] = {${literals(argument.values, C_SPELLING) || 0}};`;
  };
  const show = ({ name, values }: Data) =>
    `  for (int i = 0; i < ${values.length}; i++) printf("${name}[%d] = %.17g\\n", i, (double)${name}[i]);`;

  const real = isSingle(call.resultPrecision ?? precision) ? 'float' : 'double';
  const types = { real, complex: `${real} _Complex`, position: integer, search: integer };
  const returns = call.returns ? types[call.returns] : 'void';
  // Fortran takes the length of each letter after the other arguments.
  const letters = call.arguments.filter((each) => typeOf(each) === 'char');
  const parameters = call.arguments.map((each) => `${typeOf(each)} *`);
  const passed = call.arguments.map((each) => (isData(each) ? each.name : `&${each.name}`));
  const invocation = `${name}_(${[...passed, ...letters.map(() => 1)].join(', ')})`;
  const result =
    call.returns === 'complex'
      ? '"result = %.17g, %.17g\\n", creal(result), cimag(result)'
      : '"result = %.17g\\n", (double)result';
  const headers = [
    ...(call.returns === 'complex' ? ['complex'] : []),
    'math',
    ...(integer === 'int' ? [] : ['stdint']),
    'stdio',
  ];
  const source = [
    ...headers.map((header) => `#include <${header}.h>`),
    `\n${returns} ${name}_(${[...parameters, ...letters.map(() => 'size_t')].join(', ')});\n`,
    'int main(void) {',
    ...call.arguments.map(declare),
    call.returns
      ? `  ${returns} result = ${invocation};\n  printf(${result});`
      : `  ${invocation};`,
    ...call.arguments
      .filter(isData)
      .filter((each) => each.written && (each.passed !== 'no' || each.returnedAs))
      .map(show),
    '}',
  ].join('\n');

  const inLapack = group === 'LAPACK' || group === 'Auxiliary';
  const libraries = [...new Set([inLapack && backend.lapackPath, backend.path])].filter(Boolean);
  const paths = libraries as string[];
  const folders = shellWord([...new Set(paths.toReversed().map(dirname))].join(':'));
  const build = `cc repro.c ${paths.map(shellWord).join(' ')} -o repro`;
  return { language: 'c', source, command: `${build} &&\n  LD_LIBRARY_PATH=${folders} ./repro` };
}

function inJavaScript({ subject, backend }: Reproduction, routine: Routine, call: Call): Snippet {
  const { name, group } = routine;
  const expression = ({ name, passed, values }: Data) => {
    if (passed === 'array') return name;
    const text = literals(values, JS_SPELLING);
    return values.length === 1 ? text : `[${text}]`;
  };
  const list =
    subject === 'consistent'
      ? call.arguments
          .filter(passedToBlasEc)
          .map((each) => (isData(each) ? expression(each) : JSON.stringify(each.value)))
      : cblasArguments(call, subject === 'cblas' ? 'column' : 'row', expression);
  const arrays = call.arguments.filter(isData).filter(({ passed }) => passed === 'array');
  const fortranEntry = group === 'LAPACK' ? 'lapack' : 'blas';
  const entry = subject === 'consistent' ? fortranEntry : 'cblas';
  const shown = ['result', ...arrays.filter(({ written }) => written).map((each) => each.name)];
  const source = [
    `const { ${name} } = require('blas-ec/${entry}');\n`,
    ...arrays.map(({ name, values, blank }) => {
      const contents = blank ? values.length : `[${literals(values, JS_SPELLING)}]`;
      return `const ${name} = new ${values.constructor.name}(${contents});`;
    }),
    `const result = ${name}(${list.join(', ').replaceAll('"', "'")});`,
    `console.log({ ${shown.join(', ')} });`,
  ].join('\n');
  const command = `BLAS_EC_BACKEND=${shellWord(backend.path ?? backend.name)} node repro.cjs`;
  return { language: 'js', source, command };
}

export function snippetOf(how: Reproduction, routine: Routine, call: Call): Snippet {
  return (how.subject === 'raw' ? inC : inJavaScript)(how, routine, call);
}
