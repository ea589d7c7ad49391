// The two faces of every routine: `dgesv_ec`, and the legacy `dgesv`, which is the same code.
import { currentSelection } from '../backend/selection';
import { describeValue } from '../blas/validate';
import type { Complex } from '../catalog/precision';
import { writeAllClean } from '../checking/check';
import { legacyRequest, requestOf, respond, type Request } from '../checking/request';
import { checkLengths, valuesOf } from './arguments';
import { Call, placesOf } from './call';
import { routineNamed, type Routine } from './description';
import { hasFaults } from './faults';
import type { Implementation } from './implementation';
import { norms } from './norms';
import { PACKED_DRIVERS } from './packed-drivers';
import { CHOLESKY_TREES } from './trees/cholesky';
import { LU_TREES } from './trees/lu';
import { viaVendor } from './vendor-call';

export { routineNamed, routineNames, type Routine } from './description';

export type LapackFunction = (...args: unknown[]) => number | Complex | undefined;

const SPECIAL_CASES: Readonly<Partial<Record<string, Implementation>>> = {
  ...LU_TREES,
  ...CHOLESKY_TREES,
  ...PACKED_DRIVERS,
};

interface Linked {
  readonly routine: Routine;
  readonly implementation: Implementation;
  readonly shortcut?: (args: readonly unknown[]) => boolean;
}

function link(name: string): Linked {
  // A back end that is named but missing is an error even where the kernels would do.
  currentSelection();
  const routine = routineNamed(name);
  const { family } = routine.signature;
  if (family in norms)
    return { routine, implementation: { run: ({ values }) => norms[family](routine, values) } };
  const implementation = SPECIAL_CASES[family] ?? viaVendor;
  return { routine, implementation, shortcut: implementation.shortcut?.(routine.precision) };
}

function refusalOf({ routine, implementation }: Linked, values: unknown[]): number {
  const illegal = routine.signature.firstIllegal(values);
  return illegal > 0 ? -illegal : (implementation.refuse?.(routine, values) ?? 0);
}

function rejectIllegal({ routine, values, outcome }: Call): never {
  const argument = routine.signature.args[-outcome - 1];
  const value = 'index' in argument ? `: ${describeValue(values[argument.index])}` : '';
  throw new RangeError(`${routine.name}: ${argument.name} has an illegal value${value}`);
}

function perform(linked: Linked, args: readonly unknown[], request: Request, legacy: boolean) {
  const { routine, implementation, shortcut } = linked;
  if (!request.marked && !hasFaults() && shortcut?.(args)) {
    if (request.infoArray) writeAllClean(request.infoArray, routine, request.flags);
    return 0;
  }

  const values = valuesOf(routine, args);
  const call = new Call(routine, values, request.flags);
  let value: number | Complex | undefined;

  call.outcome = refusalOf(linked, values);
  if (call.outcome === 0) {
    checkLengths(routine, args, values);
    call.places = placesOf(routine, values);
    if (request.marked && request.infoArray) call.trust(request.infoArray);
    value = implementation.run(call, args);
  } else {
    call.check.conclude(call.outcome);
  }

  if (!routine.info) return call.outcome < 0 && !call.spoiled ? rejectIllegal(call) : value;
  respond(request, call.check);
  return legacy ? call.outcome : call.check.info;
}

function named(name: string, code: LapackFunction): LapackFunction {
  return Object.defineProperty(code, 'name', { value: name });
}

/** The `_ec` form of a routine such as `'dgesv'`. Nothing is loaded until it is called. */
export function lapackRoutine(name: string): LapackFunction {
  let linked: Linked | undefined;
  return named(`${name}_ec`, (...args) => {
    linked ??= link(name);
    const count = linked.routine.passed.length;
    return perform(
      linked,
      args,
      requestOf(linked.routine, args[count], args[count + 1], args[count + 2]),
      false,
    );
  });
}

/** The plain form, which returns the legacy INFO or a function's value. */
export function legacyRoutine(name: string): LapackFunction {
  let linked: Linked | undefined;
  return named(name, (...args) => perform((linked ??= link(name)), args, legacyRequest(), true));
}
