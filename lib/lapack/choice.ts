// Who runs a routine. What we have written is ours unless the user has named a vendor, and even
// then a call that vendors are known to get wrong stays with us.
import { currentSelection } from '../backend/selection';
import type { Values } from '../catalog/signature';
import { leastElements } from './call/arguments';
import type { Call } from './call/call';
import type { Routine } from './call/description';
import { firstExceptionalInput, hasExtremeInput } from './call/guards';
import type { Implementation } from './call/implementation';
import { alwaysOurs, oursByDefault } from './own';
import { balancingIsUneven } from './own/schur';
import { hasRoutine } from './vendor/linkage';
import { PACKED_DRIVERS } from './vendor/packed-drivers';
import { viaVendor } from './vendor/vendor-call';

const isExceptional = (call: Call) => firstExceptionalInput(call) >= 0;
const selectsByIndex = (call: Call) => call.argument('range') === 'I';

/** Beyond data near the ends of the range, on which no vendor's routine is trusted. */
const UNSAFE: [families: RegExp, when: (call: Call) => boolean][] = [
  // Bisection loses or repeats an eigenvalue that is tied with one just outside the indices.
  [/^(sy|he|st)ev[xr]$/, selectsByIndex],
  // The same; and if the reduction overflows, they find nothing and report success.
  [/^(sy|he)gvx$/, () => true],
  // It mistakes ties and zeros, writes outside its arrays, and searches a wrongly scaled interval.
  [/^gesvdx$/, () => true],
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

function oursOrVendors(routine: Routine, ours: Implementation): Implementation {
  const [, isKnownUnsafe] =
    UNSAFE.find(([families]) => families.test(routine.signature.family)) ?? [];
  const isVendorsTurn = (values: Values) =>
    onlyVendorCan(routine, values) || (currentSelection().named && hasRoutine(routine));

  // A call with no room for its matrix asks, as queryWorkspace does, whether the vendor can count it.
  const { argument: first } = routine.arrays[0];
  const isProbe = (values: Values) =>
    (values[first.index] as ArrayLike<number>).length < leastElements(first, values) &&
    hasRoutine(routine);

  function isUnsafe(call: Call): boolean {
    if (onlyVendorCan(routine, call.values) || routine.signature.empty(call.values)) return false;
    return (!isExceptional(call) && hasExtremeInput(call)) || !!isKnownUnsafe?.(call);
  }

  return {
    refuse: (_, values) =>
      isVendorsTurn(values) || isProbe(values) ? (viaVendor.refuse?.(routine, values) ?? 0) : 0,
    run: (call, args) =>
      (isVendorsTurn(call.values) && !isUnsafe(call) ? viaVendor : ours).run(call, args),
  };
}

export function implementationOf(routine: Routine): Implementation {
  const ours = oursByDefault(routine);
  if (ours) return oursOrVendors(routine, ours);
  return alwaysOurs(routine) ?? PACKED_DRIVERS[routine.signature.family] ?? viaVendor;
}
