// What a failure is measured against. Much of what the proposal asks is new, and a library that
// departs from it breaks no promise that it has made.
import { isData } from './call';
import { FATAL_FAULTS, isExceptional, type Check, type Fault, type Shown } from './check';
import { DEGENERATE, type Case } from './suite';

export const PROPOSAL =
  'Demmel et al., Proposed Consistent Exception Handling for the BLAS and LAPACK (2022, arXiv:2207.09281)';

export const WRONG = {
  title: 'Wrong by any standard',
  meaning:
    'The call hangs, ends the process, writes where it must not, reads past an array, refuses a legal call on ordinary data, or gives a wrong finite value where the right one is finite.',
};

export const DEPARTING = {
  title: 'Departing from the proposal',
  meaning: `The call treats an Inf or NaN, or a corner that the BLAS standard leaves open, otherwise than is proposed in ${PROPOSAL}. No library has promised to follow that paper.`,
};

const HARMFUL: readonly Fault[] = ['threw', 'overwrote', 'overread'];

const isFiniteNumber = (shown: Shown) => typeof shown !== 'string' && !isExceptional(shown);

export function isWrongByAnyStandard(
  suite: string,
  { label, call }: Case,
  checks: Check[],
): boolean {
  if (checks.some(({ fault }) => FATAL_FAULTS.some((fatal) => fatal === fault))) return true;
  // The data is tame, so the proposal has no part in what goes wrong.
  if (suite === 'bounds') return true;
  // Only Netlib's habit says what such an increment does, and only the proposal how to rotate an Inf.
  const isOpen =
    label === DEGENERATE ||
    (suite === 'rotations' &&
      call.arguments.some((each) => isData(each) && isExceptional(each.values)));
  return (
    !isOpen &&
    checks.some(
      ({ fault, actual, expected, allowed }) =>
        fault &&
        !allowed &&
        (HARMFUL.includes(fault) ||
          (fault === 'wrong' && [actual, expected].every(isFiniteNumber))),
    )
  );
}
