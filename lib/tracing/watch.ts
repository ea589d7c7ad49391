// A BLAS call that somebody may want to hear of. The generated functions come here once their
// arguments have the right types, and are called again from here to do the work.
import { CBLAS_OPTIONS } from '../blas/options';
import { isTracing, watching } from '../blas/watching';
import { CblasRowMajor } from '../blas/enums';
import { letterOf } from '../blas/validate';
import { BLAS_BATCHES, BLAS_ROUTINES, isOption, type BlasRoutine } from '../catalog/blas';
import { scopeOf } from '../checking/context';
import { deliver, trace } from '../checking/delivery';
import { BlasCall, type Given } from './blas-call';

const ROUTINES = new Map([...BLAS_ROUTINES, ...BLAS_BATCHES].map((each) => [each.name, each]));

/** No code of the user's can run in the meantime. */
function unwatched<Args extends unknown[], Result>(run: (...args: Args) => Result, args: Args) {
  watching.isOn = false;
  try {
    return run(...args);
  } finally {
    watching.isOn = true;
  }
}

/** CBLAS has numbers for options, and may have a layout first. */
function readArguments(routine: BlasRoutine, args: readonly unknown[]) {
  const passed = routine.arguments.filter((argument) => argument.passed);
  const first = args.length - passed.length;
  const entries = passed.map(({ name, kind }, i) => {
    const value = args[first + i];
    if (!isOption(kind)) return [name, value];
    if (typeof value !== 'number') return [name, letterOf(routine.name, name, value)];
    return [name, CBLAS_OPTIONS[kind].letters[value - CBLAS_OPTIONS[kind].first]];
  });
  const given = Object.fromEntries(entries) as Given;
  return { given, isRowMajor: first > 0 && args[0] === CblasRowMajor };
}

/** Undefined if the call will do nothing, or be refused. */
function begin(routine: BlasRoutine, args: readonly unknown[]): BlasCall | undefined {
  const { given, isRowMajor } = readArguments(routine, args);
  const call = new BlasCall(routine, given, isRowMajor);
  if (call.isIdle()) return undefined;
  call.begin();
  return call;
}

export function watch<Args extends unknown[], Result>(
  name: string,
  run: (...args: Args) => Result,
  ...args: Args
): Result {
  const scope = scopeOf();
  if (!isTracing && !scope?.blas) return unwatched(run, args);
  const call = begin(ROUTINES.get(name) as BlasRoutine, args);
  const result = unwatched(run, args);
  const reports = call?.finish(result) ?? [];
  if (reports.length === 0) return result;
  if (isTracing) trace(scope, reports);
  if (scope?.blas) deliver(scope, reports);
  return result;
}
