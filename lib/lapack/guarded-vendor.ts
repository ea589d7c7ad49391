// A vendor's routine with its guards, and the repairs that its catalog entry names.
import type { Repair } from '../catalog/signature';
import type { Routine } from './call/description';
import type { Implementation } from './call/implementation';
import { inRange } from './call/in-range';
import { mendingVectors } from './own/mend-vectors';
import { transposingLowerBands } from './vendor/band-solve';
import { factoringFirst } from './vendor/packed-drivers';
import { reducingSafely } from './vendor/pencils';
import {
  avoidJoiningZeros,
  avoidTransposedR,
  clearFailures,
  distrustTriangle,
  dropSignsOfZeros,
  narrowBand,
} from './vendor/repairs';
import { selectingSafely } from './vendor/selection';
import { inDocumentedFactors } from './vendor/tall-factors';
import { viaVendor, type Amendment } from './vendor/vendor-call';

type Wrapper = (inner: Implementation) => Implementation;

const REPAIRS: Record<Repair, Amendment | Wrapper> = {
  avoidJoiningZeros,
  avoidTransposedR,
  clearFailures,
  distrustTriangle,
  dropSignsOfZeros,
  factoringFirst,
  inDocumentedFactors: (routine) => inDocumentedFactors(routine, guardedVendor),
  mendingVectors,
  narrowBand,
  reducingSafely: (driver) => reducingSafely(driver, guardedVendor),
  selectingSafely,
  transposingLowerBands,
};

export function guardedVendor({ signature }: Routine): Implementation {
  const repairs = signature.repairs.map((name) => REPAIRS[name]);
  const amendments = repairs.filter((repair) => typeof repair === 'object');
  const wrappers = repairs.filter((repair) => typeof repair === 'function');
  const repaired = wrappers.reduce((inner, wrap) => wrap(inner), viaVendor(amendments));
  return inRange(repaired, { lowers: !signature.takesHuge });
}
