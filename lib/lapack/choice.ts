// Who runs a routine, as its catalog entry says.
import { currentSelection } from '../backend/selection';
import { epsilonOf, isComplex } from '../catalog/precision';
import type { Distrust, Values } from '../catalog/signature';
import { leastElements } from './call/arguments';
import type { Call } from './call/call';
import type { Routine } from './call/description';
import { firstExceptionalInput, hasExtremeInput } from './call/guards';
import { isGraded, spreadOf } from './call/exponents';
import type { Implementation } from './call/implementation';
import { guardedVendor } from './guarded-vendor';
import { ourFormOf } from './own';
import { balancingIsUneven } from './own/schur';
import { hasRoutine } from './vendor/linkage';

const isExceptional = (call: Call) => firstExceptionalInput(call) >= 0;

/** Whether a bidiagonal matrix has an entry that is zero, or negligible beside the largest. */
function splits(call: Call): boolean {
  const n = call.argument('n') as number;
  const [d, e] = call.places;
  return d.hasZero(n) || e.hasZero(n - 1) || spreadOf(call) * epsilonOf(d.precision) > 2 ** -10;
}

/** MKL's complex QR and LQ make NaNs of a column or row that is subnormal, or becomes so. */
function isGradedOnMkl(call: Call): boolean {
  const isMkl = currentSelection().library.backend.name === 'mkl';
  return isMkl && isComplex(call.routine.precision) && isGraded(call);
}

const DISTRUSTED: Record<Distrust, (call: Call) => boolean> = {
  always: () => true,
  exceptional: isExceptional,
  graded: isGraded,
  gradedOnMkl: isGradedOnMkl,
  orderTwo: (call) => call.argument('n') === 2,
  selects: (call) => call.argument('range') !== 'A',
  splits,
  unevenBalancing: balancingIsUneven,
};

function isDistrusted(call: Call): boolean {
  const { empty, distrust } = call.routine.signature;
  return !empty(call.values) && distrust.some((name) => DISTRUSTED[name](call));
}

/** Where we could do the work, no vendor is trusted with data near the ends of the range. */
function isExtreme(call: Call): boolean {
  return (
    !call.routine.signature.empty(call.values) && !isExceptional(call) && hasExtremeInput(call)
  );
}

function oursUnlessNamed(routine: Routine): Implementation {
  const [ours, vendors] = [ourFormOf(routine), guardedVendor(routine)];
  const { vendorOnly = () => false } = routine.signature;
  const isNamed = () => currentSelection().named && hasRoutine(routine);

  // A call with no room for its matrix asks, as queryWorkspace does, whether the vendor can count it.
  const { argument: first } = routine.arrays[0];
  const isProbe = (values: Values) =>
    (values[first.index] as ArrayLike<number>).length < leastElements(first, values) &&
    hasRoutine(routine);

  const goesToVendor = (call: Call) =>
    vendorOnly(call.values) || (isNamed() && !isExtreme(call) && !isDistrusted(call));

  return {
    refuse: (_, values) =>
      vendorOnly(values) || isNamed() || isProbe(values)
        ? (vendors.refuse?.(routine, values) ?? 0)
        : 0,
    run: (call, args) => (goesToVendor(call) ? vendors : ours).run(call, args),
  };
}

function vendorsUnlessDistrusted(routine: Routine): Implementation {
  const [ours, vendors] = [ourFormOf(routine), guardedVendor(routine)];
  return { ...vendors, run: (call, args) => (isDistrusted(call) ? ours : vendors).run(call, args) };
}

export function implementationOf(routine: Routine): Implementation {
  switch (routine.signature.ours) {
    case 'always':
      return ourFormOf(routine);
    case 'by-default':
      return oursUnlessNamed(routine);
    case 'in-reserve':
      return vendorsUnlessDistrusted(routine);
    case undefined:
      return guardedVendor(routine);
  }
}
