// The exports of nlapack that have no counterpart of the same form in blas-ec/lapack.
import { BackendError } from '../../backend/error';
import { legacyRoutine } from '../../lapack/routine';
import { letterFromCode } from './row-major';

/** Writes the version of the back end's LAPACK. */
export const ilaver = legacyRoutine('ilaver') as (
  major: Int32Array,
  minor: Int32Array,
  patch: Int32Array,
) => void;

function lamchOf(name: string): (cmach: number) => number {
  const lamch = legacyRoutine(name);
  return (cmach) => lamch(letterFromCode(name, 'cmach', cmach)) as number;
}

export const dlamch = lamchOf('dlamch');
export const slamch = lamchOf('slamch');

function unavailable(name: string, reason: string): (...values: unknown[]) => number {
  return () => {
    throw new BackendError(`${name} is not available: ${reason}`);
  };
}

function needsXblas(name: string) {
  const instead = `${name.slice(0, -1)} refines a solution in working precision`;
  return unavailable(name, `it needs a LAPACK built with XBLAS. ${instead}`);
}

export const dgerfsx = needsXblas('dgerfsx');
export const sgerfsx = needsXblas('sgerfsx');
export const dgbrfsx = needsXblas('dgbrfsx');
export const sgbrfsx = needsXblas('sgbrfsx');
export const dporfsx = needsXblas('dporfsx');
export const sporfsx = needsXblas('sporfsx');
export const dsyrfsx = needsXblas('dsyrfsx');
export const ssyrfsx = needsXblas('ssyrfsx');

// Loading libtmglib for these would cost memory safety: its latms overruns arrays of a legal size.
const IN_TMGLIB = "it belongs to LAPACK's test suite, which no back end includes";
export const dlatms = unavailable('dlatms', IN_TMGLIB);
export const slatms = unavailable('slatms', IN_TMGLIB);
