// Turns a filled draft into a case, judged by its formula.
import type { Argument, Call, Outputs, Values } from '../call';
import { checkExceptional, checkValue, firstDifference, overwrote, type Check } from '../check';
import { limitsOf } from '../limits';
import type { Case } from '../suite';
import type { Draft, Formula } from './draft';
import { Operand } from './operand';
import type { Term } from './term';

function checkTerm(draft: Draft, output: string, actual: number[], expected: Term): Check {
  const { epsilon, leastSubnormal, round } = limitsOf(draft.resultPrecision);
  const parts = [round(expected.re), round(expected.im)];
  if (!Number.isFinite(parts[0] + parts[1])) return checkExceptional(output, actual);
  const roundings = 16 + 2 * Math.sqrt(draft.longest);
  const tolerance = roundings * (epsilon * expected.size + leastSubnormal);
  return checkValue(output, actual, parts.slice(0, actual.length), tolerance);
}

/** Makes sure that a sample sees the first and the last exceptional output, in case they leaked. */
function markExceptions(operand: Operand, after: Values): void {
  const found: [number, number][] = [];
  operand.forEachStored((i, j, index) => {
    if (Number.isFinite(after[index] + after[index + operand.parts - 1])) return;
    found[Math.min(found.length, 1)] = [i, j];
  });
  operand.landmarks.push(...found);
}

function checkOperand(draft: Draft, operand: Operand, after: Values): Check[] {
  const checks: Check[] = [];
  const { values: before, parts } = operand;
  operand.forEachStored((i, j, index) => {
    const expected = operand.results.get(index);
    if (!expected) return;
    const actual = parts === 1 ? [after[index]] : [after[index], after[index + 1]];
    const realOnly = operand.partsAt(i, j) < parts;
    if (realOnly && operand.maySkip && Object.is(actual[1], before[index + 1])) actual[1] = 0;
    const stored = realOnly ? { ...expected, im: 0 } : expected;
    checks.push(checkTerm(draft, operand.describe(i, j), actual, stored));
  });

  // With the entries put back, any difference is in padding, a gap or the other triangle.
  operand.forEachStored((_i, _j, index) => {
    for (let part = 0; part < parts; part++) after[index + part] = before[index + part];
  });
  const stray = firstDifference(before, after);
  if (stray >= 0) checks.push(overwrote(operand.name, stray, before, after));
  return checks;
}

function argumentOf(argument: Argument | Operand): Argument {
  if (!(argument instanceof Operand)) return argument;
  const { name, role, values, written } = argument;
  return { name, passed: role === 'scalar' ? 'scalar' : 'array', values, written };
}

export function callOf({ arguments: list, returns, resultPrecision }: Draft): Call {
  return { arguments: list.map(argumentOf), returns, resultPrecision };
}

export function caseOf(label: string, draft: Draft, formula: Formula): Case {
  const judge = (outputs: Outputs) => {
    const written = draft.operands.filter((operand) => operand.written);
    for (const operand of written) markExceptions(operand, outputs[operand.name]);
    const value = formula();
    if (value) return [checkTerm(draft, 'result', [...outputs.result], value)];
    return written.flatMap((operand) => checkOperand(draft, operand, outputs[operand.name]));
  };
  return { label, call: callOf(draft), judge };
}
