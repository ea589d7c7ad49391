// Who runs a routine. What we have written is ours unless the user has named a vendor, and even
// then a call that vendors are known to get wrong stays with us.
import { currentSelection } from '../backend/selection';
import { epsilonOf } from '../catalog/precision';
import type { Values } from '../catalog/signature';
import { leastElements } from './call/arguments';
import type { Call } from './call/call';
import type { Routine } from './call/description';
import { firstExceptionalInput, hasExtremeInput } from './call/guards';
import { isGraded, spreadOf } from './call/exponents';
import type { Implementation } from './call/implementation';
import { inRange } from './call/in-range';
import { alwaysOurs, oursByDefault, oursInReserve } from './own';
import { mendingVectors } from './own/mend-vectors';
import { balancingIsUneven } from './own/schur';
import { guardedVendor } from './vendor';
import { hasRoutine } from './vendor/linkage';

const isExceptional = (call: Call) => firstExceptionalInput(call) >= 0;
const selectsByIndex = (call: Call) => call.argument('range') === 'I';

/**
 * At order 2 it ranks the eigenvalues by their magnitudes, and on a graded matrix it can refine one
 * for ever.
 */
const defeatsStemr = (call: Call) => call.argument('n') === 2 || isGraded(call);

/** Whether a bidiagonal matrix has an entry that is zero, or negligible beside the largest. */
function splits(call: Call): boolean {
  const n = call.argument('n') as number;
  const [d, e] = call.places;
  return d.hasZero(n) || e.hasZero(n - 1) || spreadOf(call) * epsilonOf(d.precision) > 2 ** -10;
}

/** Beyond data near the ends of the range, on which no vendor's routine is trusted. */
const UNSAFE: [families: RegExp, when: (call: Call) => boolean][] = [
  // Bisection loses or repeats an eigenvalue that is tied with one just outside the indices.
  [/^(sy|he|st)evx$/, selectsByIndex],
  [/^(sy|he|st)evr$/, (call) => selectsByIndex(call) || defeatsStemr(call)],
  [/^ste[mg]r$/, defeatsStemr],
  // They lose ties too; and if the reduction overflows, they find nothing and report success.
  [/^(sy|he)gvx$/, () => true],
  // It mistakes ties and zeros, writes outside its arrays, and searches a wrongly scaled interval.
  [/^gesvdx$/, () => true],
  [/^bdsvdx$/, splits],
  // Balancing can spoil the eigenvectors.
  [/^geev$/, balancingIsUneven],
  // They scale by an infinite norm, and then blame the rank.
  [/^gelsy?$/, isExceptional],
  // Netlib 3.12 gives INFO codes that belong to other causes, and its complex getf2 never returns.
  [/^(gecon|getf2)$/, isExceptional],
];

/** bdsdc's compact form of the vectors is Netlib's own. */
function onlyVendorCan({ signature }: Routine, values: Values): boolean {
  return signature.family === 'bdsdc' && values[1] === 'P';
}

function knownFaultOf({ signature }: Routine): (call: Call) => boolean {
  const [, applies] = UNSAFE.find(([families]) => families.test(signature.family)) ?? [];
  return (call) => !signature.empty(call.values) && !!applies?.(call);
}

function oursOrVendors(routine: Routine, ours: Implementation): Implementation {
  const [vendors, isKnownUnsafe] = [guardedVendor(routine), knownFaultOf(routine)];
  const isVendorsTurn = (values: Values) =>
    onlyVendorCan(routine, values) || (currentSelection().named && hasRoutine(routine));

  // A call with no room for its matrix asks, as queryWorkspace does, whether the vendor can count it.
  const { argument: first } = routine.arrays[0];
  const isProbe = (values: Values) =>
    (values[first.index] as ArrayLike<number>).length < leastElements(first, values) &&
    hasRoutine(routine);

  function isUnsafe(call: Call): boolean {
    if (onlyVendorCan(routine, call.values) || routine.signature.empty(call.values)) return false;
    return (!isExceptional(call) && hasExtremeInput(call)) || isKnownUnsafe(call);
  }

  return {
    refuse: (_, values) =>
      isVendorsTurn(values) || isProbe(values) ? (vendors.refuse?.(routine, values) ?? 0) : 0,
    run: (call, args) =>
      (isVendorsTurn(call.values) && !isUnsafe(call) ? vendors : ours).run(call, args),
  };
}

function vendorsUnlessUnsafe(routine: Routine, ours: Implementation): Implementation {
  const [vendors, isKnownUnsafe] = [guardedVendor(routine), knownFaultOf(routine)];
  return {
    ...vendors,
    run: (call, args) => (isKnownUnsafe(call) ? ours : vendors).run(call, args),
  };
}

export function implementationOf(routine: Routine): Implementation {
  const [ours, reserve] = [oursByDefault(routine), oursInReserve(routine)];
  if (ours) return oursOrVendors(routine, ours);
  if (reserve) return vendorsUnlessUnsafe(routine, reserve);
  if (routine.signature.family === 'geevx') return inRange(mendingVectors(guardedVendor(routine)));
  return alwaysOurs(routine) ?? guardedVendor(routine);
}
