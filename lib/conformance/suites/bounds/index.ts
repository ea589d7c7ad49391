// Every routine of the catalog must stay within its arrays. Nothing else is judged, so the cases
// follow from the catalog alone.
import type { Precision } from '../../../catalog/precision';
import { COMPLEX_NAMES } from '../../../generated/calls';
import { routineNamed, routineNames } from '../../../lapack/call/description';
import { isData, LONGEST_WORKSPACE, type Call, type Outputs } from '../../call';
import { check, type Check } from '../../check';
import type { Random } from '../../random';
import type { Case, Subsuite, Suite } from '../../suite';
import { callOf, queryOf } from './calls';
import { legalSettings } from './settings';

function judgeInfo({ result }: Outputs): Check[] {
  if (!result || result[0] >= 0) return [];
  return [check('info, for a legal call', result, [0], false)];
}

function judgeQuery(query: Call, outputs: Outputs): Check[] {
  const asked = query.arguments.filter(isData).filter(({ askedIn }) => askedIn);
  const answers = asked.map(({ name }) => {
    const [answer] = outputs[name];
    return check(`${name}(1)`, [answer], 'a length', answer >= 0 && answer <= LONGEST_WORKSPACE);
  });
  return [...judgeInfo(outputs), ...answers];
}

function* casesOf(name: string, random: Random): Iterable<Case> {
  const routine = routineNamed(name);
  for (const values of legalSettings(routine, random)) {
    const call = callOf(routine, values, random);
    const needsVendor = routine.signature.vendorOnly?.(values);
    const query = queryOf(call);
    if (query) {
      const judge = (outputs: Outputs) => judgeQuery(query, outputs);
      yield { label: 'workspace query', call: query, judge, needsVendor };
    }
    yield { label: 'orders 50 to 100', call, judge: judgeInfo, needsVendor };
  }
}

const REAL_FAMILIES = new Map(Object.entries(COMPLEX_NAMES).map(([real, own]) => [own, real]));

/** From the name, since it takes a quarter of a second to load all signatures. */
function familyOf(name: string): string {
  if (/^(ds|zc)(ge|po)sv$/.test(name)) return `${name.slice(2)} mixed`;
  return REAL_FAMILIES.get(name.slice(1)) ?? name.slice(1);
}

export const BOUNDS: Suite = {
  name: 'bounds',
  summary:
    'Every LAPACK routine of blas-ec, and its workspace query, stays within arrays that end at guard pages.',
  seconds: 10,
  routines: routineNames().map((name): Subsuite => ({
    name,
    family: familyOf(name),
    precision: name[0] as Precision,
    group: 'LAPACK',
    cases: ({ random }) => casesOf(name, random),
  })),
};
