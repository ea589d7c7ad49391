// The things that a suite can judge: a vendor called bare, or blas-ec on the selected back end.
import { createRequire } from 'node:module';
import * as cblas from '../blas/enums';
import type { Backend } from '../backend/library';
import type { Complex } from '../catalog/precision';
import { queryWorkspace, routineNamed } from '../lapack/routine';
import type * as Linkage from '../lapack/vendor/linkage';
import type * as Testing from '../testing';
import { bareCaller } from './bare-caller';
import { isData, isSetting } from './call';
import type { Argument, Call, Caller, Data, Layout, Outputs } from './call';
import type { Routine } from './suite';

export type SubjectName = 'raw' | 'consistent' | 'cblas' | 'cblas row-major';

export interface Subject {
  layout: Layout;
  /** Undefined when the subject lacks the routine. */
  find(routine: Routine, returns: Call['returns']): Caller | undefined;
}

type EntryPoint = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** On demand, because a process that judges a bare vendor is restarted often and needs none. */
const load: (path: string) => unknown = createRequire(__filename);
const entryPoint = (name: string) => load(`../generated/${name}`) as EntryPoint;

export function passedToBlasEc(argument: Argument): boolean {
  return argument.passed !== 'no';
}

function valueOf({ name, passed }: Data, memory: Outputs): unknown {
  const values = memory[name];
  if (passed === 'array') return values;
  return values.length === 1 ? values[0] : [values[0], values[1]];
}

/** Puts the scalars that blas-ec returns where Fortran would have written them. */
function storeReturned(call: Call, memory: Outputs, result: unknown): void {
  for (const each of call.arguments) {
    if (!isData(each) || !each.returnedAs) continue;
    const { returnedAs } = each;
    const value =
      returnedAs === 'result' ? result : (result as Record<string, unknown>)[returnedAs];
    memory[each.name].set([value].flat() as number[]);
  }
}

/** What blas-ec takes for a predicate. */
const hasPositiveRealPart = (value: number | Complex) => [value].flat()[0] > 0;

function argumentsForBlasEc(call: Call, memory: Outputs): unknown[] {
  return call.arguments.filter(passedToBlasEc).map((each) => {
    if (isData(each)) return valueOf(each, memory);
    return isSetting(each) ? each.value : hasPositiveRealPart;
  });
}

/** What `queryWorkspace` takes. */
export function settingsOf(call: Call): Record<string, string | number> {
  const settings = call.arguments.filter(passedToBlasEc).filter(isSetting);
  return Object.fromEntries(settings.map(({ name, value }) => [name, value]));
}

function callerOf(entry: 'blas' | 'lapack', name: string): Caller {
  const routine = entryPoint(entry)[name];
  if (!routine) throw new Error(`blas-ec has no ${name}`);
  return (call, memory) => {
    const result = routine(...argumentsForBlasEc(call, memory));
    storeReturned(call, memory, result);
    return result;
  };
}

function lapackCaller(name: string): Caller | undefined {
  const { hasRoutine } = load('../lapack/vendor/linkage') as typeof Linkage;
  const { setGuardPages } = load('../testing') as typeof Testing;
  const routine = routineNamed(name);
  const isOurs = routine.signature.ours === 'always' || routine.signature.ours === 'by-default';
  if (!isOurs && !hasRoutine(routine)) return undefined;
  const caller = callerOf('lapack', name);
  return (call, memory, checks) => {
    setGuardPages(call.forgiven !== undefined);
    if (call.isQuery) return queryWorkspace(name, settingsOf(call));
    if (call.first) callerOf('lapack', call.first.routine)(call.first.call, memory, checks);
    return caller(call, memory, checks);
  };
}

const CONSISTENT: Subject = {
  layout: 'column',
  find: ({ name, group }) => (group === 'LAPACK' ? lapackCaller(name) : callerOf('blas', name)),
};

const TRANSPOSES = { N: cblas.CblasNoTrans, T: cblas.CblasTrans, C: cblas.CblasConjTrans };

const CBLAS_OPTIONS: Record<string, Record<string, number> | undefined> = {
  trans: TRANSPOSES,
  transa: TRANSPOSES,
  transb: TRANSPOSES,
  uplo: { U: cblas.CblasUpper, L: cblas.CblasLower },
  diag: { N: cblas.CblasNonUnit, U: cblas.CblasUnit },
  side: { L: cblas.CblasLeft, R: cblas.CblasRight },
};

/** A call's arguments in CBLAS's form, with `data` standing for each array or scalar. */
export function cblasArguments<T>(call: Call, layout: Layout, data: (argument: Data) => T) {
  const hasMatrix = call.arguments.some(({ name }) => name === 'lda' || name === 'ap');
  const list = call.arguments
    .filter(passedToBlasEc)
    .map((each) =>
      isSetting(each) ? (CBLAS_OPTIONS[each.name]?.[each.value] ?? each.value) : data(each as Data),
    );
  return hasMatrix ? [layout === 'row' ? cblas.CblasRowMajor : cblas.CblasColMajor, ...list] : list;
}

function cblasSubject(layout: Layout): Subject {
  return {
    layout,
    find({ name, group }, returns) {
      if (group === 'LAPACK') return undefined;
      const routine = entryPoint('cblas')[name];
      if (!routine) throw new Error(`blas-ec/cblas has no ${name}`);
      return (call, memory) => {
        const result = routine(...cblasArguments(call, layout, (each) => valueOf(each, memory)));
        storeReturned(call, memory, result);
        if (returns === 'search') return (result as number) + 1;
        if (returns !== 'position') return result;
        // CBLAS gives 0 both for the first element and for none.
        const none = call.arguments.some((each) => isSetting(each) && Number(each.value) < 1);
        return (result as number) + (none ? 0 : 1);
      };
    },
  };
}

/** All but 'raw' use the back end that this thread has selected. */
export function subjectNamed(name: SubjectName, backend: Backend): Subject {
  if (name === 'raw') {
    return {
      layout: 'column',
      find: (routine, returns) => bareCaller(backend, routine.name, returns),
    };
  }
  if (name === 'consistent') return CONSISTENT;
  return cblasSubject(name === 'cblas' ? 'column' : 'row');
}
