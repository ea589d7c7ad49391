// A small matrix goes to the kernels as a stack of one, which is quicker than setting up its checks.
import { runsVendor } from '../../backend/selection';
import { isComplex, isSingle, partsOf, type FloatArray } from '../../catalog/precision';
import { hasFaults } from '../../lapack/call/faults';
import { copyRows } from '../../matrix/copy';
import type { Kind, Operand } from '../../matrix/operand';
import { nest, packed } from '../../matrix/packed';
import { allocate, borrow } from '../../matrix/scratch';
import { crossWithStack, isComplexResult, lengthOfResult, passAt, Position } from './crossing';
import type { Kernel, Problem, ResultForm } from './crossing';
import type { Operation } from './operation';
import type { AnyOptions } from './options';
import type { Settings } from './settings';

const LONGEST_SIDE = 32;

const fits = ({ rows, columns }: Operand) =>
  rows > 0 && columns > 0 && rows <= LONGEST_SIDE && columns <= LONGEST_SIDE;

export function isSmall(
  operation: Operation,
  options: AnyOptions,
  a: Operand,
  b?: Operand,
): boolean {
  const { kernel } = operation;
  // A caller who asks for A to be overwritten may well read the factors from it.
  if (
    !kernel?.routines ||
    operation.keep ||
    options.overwrite ||
    !fits(a) ||
    (b && !fits(b)) ||
    hasFaults()
  )
    return false;
  return !runsVendor() || kernel.alwaysOurs === true;
}

/** Returns where the copy ends. */
function load(operand: Operand, data: FloatArray, start: number, complex: boolean): number {
  const { rows, columns } = operand;
  const parts = complex ? 2 : 1;
  copyRows(operand, { data, start, rowStep: columns * parts, columnStep: parts }, complex, 0, rows);
  return start + rows * columns * parts;
}

function present(data: FloatArray, start: number, form: ResultForm, problem: Problem, kind: Kind) {
  const { shape } = form;
  const complex = isComplexResult(form, problem);
  if (kind === 'nested' || shape.length === 0) return nest(data, start, shape, complex);
  const copy = allocate(isSingle(problem.precision), lengthOfResult(form, problem));
  for (let k = 0; k < copy.length; k++) copy[k] = data[start + k];
  return kind === 'typed' && shape.length === 1 && !complex ? copy : packed(copy, shape, complex);
}

/** The result, or undefined if the problem is not an ordinary one. It borrows scratch memory. */
export function trySmall(
  kernel: Kernel,
  problem: Problem,
  options: AnyOptions,
  settings: Settings,
  a: Operand,
  b?: Operand,
): unknown {
  const { precision } = problem;
  const routine = kernel.routines?.[precision];
  if (!routine) return undefined;
  const forms = kernel.results(problem, options);
  let length = (a.rows * a.columns + (b ? b.rows * b.columns : 0)) * partsOf(precision);
  for (const form of forms) length += form ? lengthOfResult(form, problem) : 0;
  const data = borrow(isSingle(precision), length);
  const bytes = isSingle(precision) ? 4 : 8;

  const startOfB = load(a, data, 0, isComplex(precision));
  const startOfResults = b ? load(b, data, startOfB, isComplex(precision)) : startOfB;
  let arrays = 0;
  passAt(routine, arrays++, Position.a, data);
  if (b) passAt(routine, arrays++, Position.b, data, startOfB * bytes);
  for (let i = 0, start = startOfResults; i < forms.length; i++) {
    const form = forms[i];
    if (!form) continue;
    passAt(routine, arrays++, Position.results + i, data, start * bytes);
    start += lengthOfResult(form, problem);
  }
  if (crossWithStack(routine, kernel, problem, options, settings, arrays) > 0) return undefined;

  const { kind } = b ?? a;
  const members: Record<string, unknown> = {};
  let start = startOfResults;
  for (const form of forms) {
    if (!form) continue;
    const value = present(data, start, form, problem, kind);
    if (form.name === undefined) return value;
    members[form.name] = value;
    start += lengthOfResult(form, problem);
  }
  return members;
}
