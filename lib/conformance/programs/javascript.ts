// A program that repeats a call through blas-ec.
import { dataOf, isData, isSetting, type Argument, type Call, type Data } from '../call';
import { MULTIPLIERS } from '../noise';
import { cblasArguments, passedToBlasEc, settingsOf, type SubjectName } from '../subject';
import { strayedAt, type Finding, type Reproduction, type Snippet } from './finding';
import { completionOf, literals, shellWord, type Dialect } from './text';

const SPELLING = { Inf: 'Infinity', '-Inf': '-Infinity' };

const DIALECT: Dialect = {
  counter: 'let',
  listOfIntegers: (name, items) => `const ${name} = [${items}];`,
  setWord: (name, index, word) => `new Uint32Array(${name}.buffer)[${index}] = ${word};`,
};

const NOISE = `function noise(index) {
  const mixed = Math.imul(index, ${MULTIPLIERS[0]});
  return (Math.imul(mixed ^ (mixed >>> 15), ${MULTIPLIERS[1]}) >> 24) / 1024;
}`;

const quoted = (value: unknown) => JSON.stringify(value).replaceAll('"', "'");

function expressionOf(argument: Argument): string {
  if (isSetting(argument)) return quoted(argument.value);
  if (!isData(argument)) return '(value) => [value].flat()[0] > 0';
  if (argument.passed === 'array') return argument.name;
  const text = literals(argument.values, SPELLING);
  return argument.values.length === 1 ? text : `[${text}]`;
}

function invocationOf(subject: SubjectName, name: string, call: Call): string {
  if (call.isQuery) return `queryWorkspace('${name}', ${quoted(settingsOf(call))})`;
  const list =
    subject === 'consistent'
      ? call.arguments.filter(passedToBlasEc).map(expressionOf)
      : cblasArguments(call, subject === 'cblas' ? 'column' : 'row', expressionOf);
  return `${name}(${list.join(', ')})`;
}

function declarationOf(data: Data): string[] {
  const { name, values, blank, noise } = data;
  const contents = blank || noise ? values.length : `[${literals(values, SPELLING)}]`;
  const declaration = `const ${name} = new ${values.constructor.name}(${contents});`;
  return [declaration, ...completionOf(data, DIALECT)];
}

export function inJavaScript({ subject, backend }: Reproduction, finding: Finding): Snippet {
  const { routine, call } = finding;
  const first = call.isQuery ? undefined : call.first;
  const arrays = call.isQuery ? [] : dataOf(call).filter(({ passed }) => passed === 'array');
  const overwritten = strayedAt(finding, 'within');
  const shown = arrays.filter(({ name, written }) => written || overwritten.includes(name));
  const fortranEntry = routine.group === 'LAPACK' ? 'lapack' : 'blas';
  const entry = subject === 'consistent' ? fortranEntry : 'cblas';
  const imported = [first?.routine ?? [], call.isQuery ? 'queryWorkspace' : routine.name].flat();
  const source = [
    `const { ${imported.join(', ')} } = require('blas-ec/${entry}');\n`,
    call.forgiven ? "require('blas-ec/testing').setGuardPages(true);\n" : [],
    arrays.some(({ noise }) => noise) ? `${NOISE}\n` : [],
    arrays.flatMap(declarationOf),
    first ? `${invocationOf(subject, first.routine, first.call)};` : [],
    `const result = ${invocationOf(subject, routine.name, call)};`,
    `console.log({ ${['result', ...shown.map(({ name }) => name)].join(', ')} });`,
  ];
  const command = `BLAS_EC_BACKEND=${shellWord(backend.path ?? backend.name)} node repro.cjs`;
  return { language: 'js', source: source.flat().join('\n'), command };
}
