// An outermost call, from the caller's arguments to INFO.
import { currentSelection } from '../backend/selection';
import { describeValue } from '../blas/validate';
import { isTracing } from '../blas/watching';
import { LAPACK_BATCHES } from '../catalog/batches';
import type { Complex } from '../catalog/precision';
import { labelRefusal } from '../checking/delivery';
import { What } from '../checking/flags';
import { legacyRequest, requestOf, respond, type Request } from '../checking/request';
import { checkLengths, valuesOf } from './call/arguments';
import { Call, placesOf } from './call/call';
import { routineNamed, type Routine } from './call/description';
import type { Implementation } from './call/implementation';
import { witness } from './call/witness';
import { implementationOf } from './choice';
import { fusedFormOf } from './own';
import type { Fused } from './own/fused';

export { queryWorkspace } from './vendor/workspace-query';

export type Form = (args: readonly unknown[]) => number | Complex | undefined;

interface Linked {
  readonly routine: Routine;
  readonly implementation: Implementation;
  readonly fused?: Fused;
  /** Whether a clean call of any size reaches all its call sites. */
  readonly reachesEverySite: boolean;
}

function link(name: string): Linked {
  // A back end that is named but missing is an error even where the kernels would do.
  currentSelection();
  const routine = routineNamed(name);
  const implementation = implementationOf(routine);
  const reachesEverySite =
    routine.siteNames.length === 0 || routine.signature.family in LAPACK_BATCHES;
  return { routine, implementation, fused: fusedFormOf(routine), reachesEverySite };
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

function performInFull(
  linked: Linked,
  args: readonly unknown[],
  request: Request,
  legacy: boolean,
) {
  const { routine, implementation } = linked;
  const values = valuesOf(routine, args);
  const call = new Call(routine, values, request.flags);
  let value: number | Complex | undefined;

  call.outcome = refusalOf(linked, values);
  if (call.outcome === 0) {
    checkLengths(routine, args, call.lengths());
    call.places = placesOf(routine, values);
    if (request.marked && request.infoArray) call.trust(request.infoArray);
    const testify = isTracing ? witness(call, request.scope) : undefined;
    value = implementation.run(call, args);
    testify?.();
  } else {
    call.check.conclude(call.outcome);
  }

  if (!routine.info) return call.outcome < 0 && !call.spoiled ? rejectIllegal(call) : value;
  respond(request, call.check);
  return legacy ? call.outcome : call.check.info;
}

function perform(linked: Linked, args: readonly unknown[], request: Request, legacy: boolean) {
  const { fused, reachesEverySite } = linked;
  const isForeseen = !request.marked && (reachesEverySite || request.flags.what < What.CallTree);
  try {
    if (isForeseen && fused?.attempt(args, request)) return 0;
    return performInFull(linked, args, request, legacy);
  } catch (error) {
    throw labelRefusal(error, linked.routine.name, request.scope?.label);
  }
}

export function checkedForm(name: string): Form {
  const linked = link(name);
  const { routine } = linked;
  const count = routine.passed.length;
  return (args) =>
    perform(linked, args, requestOf(routine, args[count], args[count + 1], args[count + 2]), false);
}

export function legacyForm(name: string): Form {
  const linked = link(name);
  return (args) => perform(linked, args, legacyRequest(), true);
}

export const fusedByRows = (name: string) => fusedFormOf(routineNamed(name), true);
