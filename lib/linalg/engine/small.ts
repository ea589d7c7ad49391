// A small matrix goes to the engine as a stack of one, which is quicker than setting up its checks.
import { runsVendor } from '../../backend/selection';
import { residence } from '../../blas/native';
import { isComplex, isSingle, partsOf, type FloatArray } from '../../catalog/precision';
import { mostPlanned } from '../../generated/tuning';
import { copyRows } from '../../matrix/copy';
import type { Kind, Operand } from '../../matrix/operand';
import { nest, packed } from '../../matrix/packed';
import { allocate, borrow } from '../../matrix/scratch';
import type { Operation } from './operation';
import type { AnyOptions } from './options';
import { ARRAY_OF_A, ARRAY_OF_B, planFor, type PlannedResult } from './plans';
import type { Settings } from './settings';
import type { Problem } from './stack-form';

const fits = ({ rows, columns }: Operand) => rows <= mostPlanned && columns <= mostPlanned;

export function isSmall(
  { stack }: Operation,
  options: AnyOptions,
  operands: readonly Operand[],
): boolean {
  // A caller who asks for A to be overwritten may well read the factors from it.
  if (!stack?.planned || options.overwrite || !operands.every(fits)) return false;
  return stack.alwaysOurs === true || !runsVendor();
}

/** Returns where the copy ends. */
function load(operand: Operand, data: FloatArray, start: number, complex: boolean): number {
  const { rows, columns } = operand;
  const parts = complex ? 2 : 1;
  copyRows(operand, { data, start, rowStep: columns * parts, columnStep: parts }, complex, 0, rows);
  return start + rows * columns * parts;
}

function present(
  data: FloatArray,
  start: number,
  form: PlannedResult,
  kind: Kind,
  single: boolean,
) {
  const { shape, complex, length } = form;
  if (kind === 'nested' || shape.length === 0) return nest(data, start, shape, complex);
  const copy = allocate(single, length);
  for (let k = 0; k < length; k++) copy[k] = data[start + k];
  if (kind === 'typed' && shape.length === 1 && !complex) return copy;
  return packed(copy, shape.slice(), complex);
}

/** Reading an operand can run the user's code, and that can use the tray too. */
let trayUses = 0;

/** The result, or undefined if the problem is not an ordinary one. It borrows scratch memory. */
export function trySmall(
  operation: Operation,
  problem: Problem,
  options: AnyOptions,
  settings: Settings,
  operands: readonly Operand[],
): unknown {
  const a = operands[0];
  const b = operands.length > 1 ? operands[1] : undefined;
  const planned = planFor(operation, problem, options, settings);
  if (!planned) return undefined;
  const { plan, results } = planned;
  const { precision } = problem;
  const single = isSingle(precision);
  let length = (a.rows * a.columns + (b ? b.rows * b.columns : 0)) * partsOf(precision);
  for (const result of results) length += result.length;
  const tray = residence?.tray(single, length);
  const data = tray ?? borrow(single, length);
  const use = ++trayUses;
  const bytes = single ? 4 : 8;

  const startOfB = load(a, data, 0, isComplex(precision));
  const startOfResults = b ? load(b, data, startOfB, isComplex(precision)) : startOfB;
  // If it has instead made the memory grow, the tray is empty, which the plan refuses.
  if (tray && use !== trayUses) return undefined;
  plan.begin();
  plan.passItem(ARRAY_OF_A, data);
  if (b) plan.passItem(ARRAY_OF_B, data, startOfB * bytes);
  let start = startOfResults;
  for (const result of results) {
    plan.passItem(result.array, data, start * bytes);
    start += result.length;
  }
  if (!plan.runOnce()) return undefined;

  const solved = residence?.tray(single, length) ?? data;
  const { kind } = b ?? a;
  const members: Record<string, unknown> = {};
  start = startOfResults;
  for (const result of results) {
    const value = present(solved, start, result, kind, single);
    if (result.name === undefined) return value;
    members[result.name] = value;
    start += result.length;
  }
  return members;
}
