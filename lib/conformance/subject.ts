// The things that a suite can judge: a vendor called bare, or blas-ec on the selected back end.
import { createRequire } from 'node:module';
import { bareRoutine } from '../backend/bare';
import * as cblas from '../blas/enums';
import type { Backend } from '../backend/library';
import { routineNamed } from '../lapack/call/description';
import { isData, type Argument, type Call, type Data, type Layout, type Outputs } from './call';
import type { Routine } from './suite';

export type SubjectName = 'raw' | 'consistent' | 'cblas' | 'cblas row-major';

/** Makes a call on the arrays in `memory`, one per data argument, and returns a function's value. */
export type Caller = (call: Call, memory: Outputs) => unknown;

export interface Subject {
  layout: Layout;
  /** Undefined when the subject lacks the routine. */
  find(routine: Routine, returns: Call['returns']): Caller | undefined;
}

type EntryPoint = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** On demand, because a process that judges a bare vendor is restarted often and needs none. */
const entryPoint = (name: string) =>
  createRequire(__filename)(`../generated/${name}`) as EntryPoint;

function bareSubject(selector: string): Subject {
  return {
    layout: 'column',
    find({ name }, returns) {
      const type = returns === 'position' || returns === 'search' ? 'integer' : returns;
      const routine = bareRoutine(selector, name, type);
      if (!routine) return undefined;
      return (call, memory) =>
        routine(...call.arguments.map((each) => (isData(each) ? memory[each.name] : each.value)));
    },
  };
}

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

function needsVendor(name: string): boolean {
  const { ours } = routineNamed(name).signature;
  return ours !== 'always' && ours !== 'by-default';
}

function consistentSubject({ lapackPath }: Backend): Subject {
  return {
    layout: 'column',
    find({ name, group }) {
      if (group === 'LAPACK' && !lapackPath && needsVendor(name)) return undefined;
      const routine = entryPoint(group === 'LAPACK' ? 'lapack' : 'blas')[name];
      if (!routine) throw new Error(`blas-ec has no ${name}`);
      return (call, memory) => {
        const passed = call.arguments.filter(passedToBlasEc);
        const result = routine(
          ...passed.map((each) => (isData(each) ? valueOf(each, memory) : each.value)),
        );
        storeReturned(call, memory, result);
        return result;
      };
    },
  };
}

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
      isData(each) ? data(each) : (CBLAS_OPTIONS[each.name]?.[each.value] ?? each.value),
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
        const none = call.arguments.some((each) => !isData(each) && Number(each.value) < 1);
        return (result as number) + (none ? 0 : 1);
      };
    },
  };
}

/** All but 'raw' use the back end that this thread has selected. */
export function subjectNamed(name: SubjectName, backend: Backend): Subject {
  if (name === 'raw') return bareSubject(backend.path ?? backend.name);
  if (name === 'consistent') return consistentSubject(backend);
  return cblasSubject(name === 'cblas' ? 'column' : 'row');
}
