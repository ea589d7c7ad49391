// gesv and posv on a strided batch. The routine's plan is tried on every system. Those that it leaves
// go through the routine for one system, and get its INFO.
import { COLUMN_MAJOR, cross, frame, nativeRoutine, passArray, Use } from '../blas/native';
import type { NativeRoutine, View } from '../blas/native';
import { checkArray, checkInteger, checkLength, lengthOf, letterCodeOf } from '../blas/validate';
import type { ArrayTypeName } from '../blas/validate';
import { BATCH_SUFFIX, batchArrayKind, LAPACK_BATCHES } from '../catalog/batches';
import { arrayTypeOf, partsOf } from '../catalog/precision';
import { allClean, infoArrayLength } from '../checking/check';
import { Relay } from '../checking/context';
import { deliver, trace } from '../checking/delivery';
import { How } from '../checking/flags';
import type { Report } from '../checking/report';
import { legacyRequest, requestOf, type Request } from '../checking/request';
import { routineNamed, type Routine } from './call/description';
import { fusedFormOf } from './own';
import type { Fused } from './own/fused';
import { checkedForm, type Form } from './perform';
import { DONE, UNDECIDED } from './plan/recorder';

type Arguments = readonly unknown[];

export class Batch {
  readonly routine: Routine;
  readonly parameters: readonly string[];
  private readonly native: NativeRoutine;
  private readonly solveOne: Form;
  private readonly fused: Fused | undefined;

  /** `name` is such as 'dgesv_batch_strided'. */
  constructor(readonly name: string) {
    this.routine = routineNamed(name.replace(BATCH_SUFFIX, ''));
    this.native = nativeRoutine(name, LAPACK_BATCHES[this.routine.signature.family].parameters);
    this.parameters = this.native.parameters;
    this.solveOne = checkedForm(this.routine.name);
    this.fused = fusedFormOf(this.routine);
  }

  argument<Value = number>(args: Arguments, name: string): Value {
    return args[this.parameters.indexOf(name)] as Value;
  }

  /** The `_ec` form's three extra arguments. Its infoArray holds each system's in turn. */
  requestIn(args: Arguments): Request {
    const { name, routine } = this;
    const [flagReport, infoArray, context] = args.slice(this.parameters.length);
    const request = requestOf({ ...routine, name }, flagReport, undefined, context);
    if (infoArray === undefined || infoArray === null) return request;
    const count = this.argument(args, 'batchSize');
    checkInteger(name, 'batchSize', count);
    checkArray(name, 'infoArray', infoArray, 'Int32Array');
    if (request.flags.how === How.Info) return request;
    checkLength(name, 'infoArray', infoArray, count * infoArrayLength(routine));
    return { ...request, infoArray };
  }

  /** Returns how many systems have an INFO that is not 0. */
  solve(args: Arguments, { flags, infoArray, scope }: Request, legacy: boolean): number {
    this.check(args);
    const [count, info] = [
      this.argument(args, 'batchSize'),
      this.argument<Int32Array>(args, 'info'),
    ];
    this.tryPlan(args, count, info);
    const clean = allClean(this.routine, flags);
    const own = new Int32Array(clean.length);
    // Only an infoArray has the legacy INFO.
    const flagReport = [flags.what, legacy ? Math.max(flags.how, How.InfoArray) : flags.how];

    // Reports wait until the work is over, as they do in every call.
    const [reports, traced]: Report[][] = [[], []];
    let [index, failures] = [0, 0];
    const keepIn = (list: Report[]) => (report: Report) => void list.push({ ...report, index });
    const relay = new Relay(keepIn(reports), keepIn(traced));
    for (; index < count; index++) {
      const isClean = info[index] === DONE;
      if (!isClean) {
        const code = this.solveOne([...this.system(args, index), flagReport, own, relay]) as number;
        info[index] = legacy ? own[0] : code;
        if (info[index] !== 0) failures++;
      }
      infoArray?.set(isClean ? clean : own, index * clean.length);
    }
    trace(scope, traced);
    deliver(scope, reports);
    return failures;
  }

  /** The arguments of one system, as the routine for one takes them. */
  system(args: Arguments, index: number): unknown[] {
    return this.routine.passed.map(({ name }) => {
      if (!batchArrayKind(name)) return this.argument(args, name);
      const stride = this.argument(args, `stride${name}`);
      const parts = name === 'ipiv' ? 1 : partsOf(this.routine.precision);
      const array = this.argument<View>(args, name);
      // An empty system may have a detached array, which has no subarray.
      return lengthOf(array) === 0 ? array : array.subarray(index * stride * parts);
    });
  }

  /** Leaves a verdict on each system in `info`. */
  private tryPlan(args: Arguments, count: number, info: Int32Array): void {
    const { passed } = this.routine;
    const planned = this.fused?.planFor(passed.map(({ name }) => this.argument(args, name)));
    if (!planned || count === 0) {
      for (let index = 0; index < count; index++) info[index] = UNDECIDED;
      return;
    }
    planned.plan.begin();
    for (const [i, { index, elementBytes }] of planned.arrays.entries()) {
      const { name } = passed[index];
      planned.plan.passItems(
        i,
        this.argument<View>(args, name),
        this.argument(args, `stride${name}`) * elementBytes,
      );
    }
    planned.plan.runOnEach(count, info);
  }

  check(args: Arguments): void {
    const { name: routine, native, parameters } = this;
    const types = { float: arrayTypeOf(this.routine.precision).name, int: 'Int32Array' };
    const scalars = parameters.map((name, i) => {
      const kind = batchArrayKind(name);
      if (kind) return checkArray(routine, name, args[i], types[kind] as ArrayTypeName);
      if (name === 'uplo') return letterCodeOf(routine, name, args[i]);
      checkInteger(routine, name, args[i]);
      return args[i];
    });
    let arrays = 0;
    scalars.forEach((value, i) => {
      if (typeof value === 'number') frame[2 * (i + 1)] = value;
      else passArray(native, arrays++, i + 1, args[i] as View, Use.Read);
    });
    cross(native, COLUMN_MAJOR, arrays);
  }
}

export function batchForm(name: string, legacy: boolean): Form {
  const batch = new Batch(name);
  return (args) => batch.solve(args, legacy ? legacyRequest() : batch.requestIn(args), legacy);
}
