// A vendor's geevx can return vectors that balancing has spoiled. They get the cure that geev's do.
import type { FloatArray } from '../../catalog/precision';
import type { Call } from '../call/call';
import type { Implementation } from '../call/implementation';
import { Place } from '../call/place';
import { copyOfOperand, copyOperand, Substitute } from '../call/substitute';
import { Frame } from './frame';
import { isUneven, refineVectors, type Eigenvalues } from './schur';

function placeOf({ routine, places, values }: Call, name: string): Place | null {
  const i = routine.operands.findIndex(({ argument }) => argument.name === name);
  return i >= 0 && routine.operands[i].argument.used(values) ? places[i] : null;
}

/** Returns whether the vectors are good, or have been made so. */
function mend(substitute: Substitute, original: FloatArray): boolean {
  const [n, ilo, ihi] = ['n', 'ilo', 'ihi'].map((name) => substitute.argument(name) as number);
  const record = placeOf(substitute, 'scale');
  const frame = new Frame(substitute);
  if (substitute.outcome !== 0 || substitute.spoiled || !record) return true;
  if (!isUneven(frame, { ilo, ihi, record })) return true;
  const a = new Place(substitute.routine.precision, original, 0, substitute.places[0].ld);
  const w = ['wr', 'wi', 'w'].flatMap((name) => placeOf(substitute, name) ?? []) as Eigenvalues;
  return refineVectors(frame, n, a, w, placeOf(substitute, 'vl'), placeOf(substitute, 'vr'));
}

export function mendingVectors(geevx: Implementation): Implementation {
  return {
    ...geevx,
    run(call, args) {
      const scales = call.argument('balanc') === 'S' || call.argument('balanc') === 'B';
      const wantsVectors = call.argument('jobvl') === 'V' || call.argument('jobvr') === 'V';
      if (!scales || !wantsVectors || call.argument('n') === 0) return geevx.run(call, args);
      call.begin();
      const [a] = call.routine.operands;
      const original = copyOfOperand(call, a);
      let substitute = new Substitute(call, args, {}, geevx);
      if (!mend(substitute, original)) {
        copyOperand(call, a, original, call.places[0].data);
        const balanc = call.argument('balanc') === 'B' ? 'P' : 'N';
        substitute = new Substitute(call, args, { balanc }, geevx);
      }
      substitute.settle();
      return undefined;
    },
  };
}
