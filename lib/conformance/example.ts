// A failing case written out for people: its inputs, its outputs, and a program that repeats it.
import { isSingle, partsOf } from '../catalog/precision';
import { isData, isSetting, type Argument, type Call } from './call';
import type { Check, Shown } from './check';
import { formatScalar } from './numbers';
import type { Finding, Reproduction } from './programs/finding';
import type { Example } from './results';
import { snippetOf } from './snippet';
import type { Routine } from './suite';

const MOST_INPUTS = 600;
const MOST_OUTPUTS = 12;

/** An array with a leading dimension is laid out as it is stored, padding included. */
function rowsOf(argument: Argument, call: Call, { precision }: Routine, byRows: boolean) {
  if (isSetting(argument)) return [[`${argument.value}`]];
  if (!isData(argument)) return [['real part > 0']];
  if (argument.letter) return [[String.fromCharCode(argument.values[0])]];
  const { name, passed, values } = argument;
  const parts = passed === 'scalar' ? values.length : partsOf(precision);
  const entries = Array.from({ length: values.length / parts }, (_, i) =>
    formatScalar(values.subarray(i * parts, (i + 1) * parts), isSingle(precision)),
  );
  const leading = call.arguments.find((each) => each.name === `ld${name}`);
  if (!leading || !isSetting(leading)) return [entries];
  const ld = Number(leading.value);
  const rows: string[][] = [];
  entries.forEach((entry, i) => (rows[byRows ? Math.floor(i / ld) : i % ld] ??= []).push(entry));
  return rows;
}

function outputsOf(checks: Check[], single: boolean): Example['outputs'] {
  const text = (shown: Shown) => (typeof shown === 'string' ? shown : formatScalar(shown, single));
  const chosen = checks.length > MOST_OUTPUTS ? checks.filter(({ fault }) => fault) : checks;
  return chosen.slice(0, MOST_OUTPUTS).map(({ output, expected, actual, fault }) => ({
    name: output,
    expected: text(expected),
    actual: text(actual),
    fault,
  }));
}

export function detailsOf(
  how: Reproduction,
  finding: Finding,
  size: number,
): Pick<Example, 'inputs' | 'outputs' | 'snippet'> {
  const { routine, call, checks } = finding;
  const outputs = outputsOf(checks, isSingle(call.resultPrecision ?? routine.precision));
  const large = size > MOST_INPUTS;
  const inputs = call.arguments
    .filter((each) => each.passed !== 'no')
    .filter((each) => !(isData(each) && (each.blank || (large && each.passed === 'array'))))
    .map((each) => ({
      name: each.name,
      rows: rowsOf(each, call, routine, how.subject === 'cblas row-major'),
    }));
  // Behind guard pages, the matrices are made by a formula.
  const fitsProgram = !large || call.forgiven !== undefined;
  return { inputs, outputs, snippet: fitsProgram ? snippetOf(how, finding) : undefined };
}
