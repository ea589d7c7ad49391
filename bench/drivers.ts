// LAPACK problems, for blas-ec and for the bare vendor, made from the routines' catalog entries.
import { MAX_INFO_ARRAY } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { arrayTypeOf, partsOf, type FloatArray, type Precision } from '#lib/catalog/precision';
import type { Family } from '#lib/generated/calls';
import { leastElements } from '#lib/lapack/call/arguments';
import { routineFor, type Routine } from '#lib/lapack/routine';
import { fillRandom } from './data';
import { atItsBest, throughKoffi, vendorRoutine, type Routines } from './peers';
import { succeed } from './systems';
import { destructive, type Contender } from './timing';

/** Options and sizes, by Netlib's names. */
export type Settings = Readonly<Record<string, string | number>>;

type Call = (a: FloatArray, b: FloatArray) => void;

/** Some routines that are called in turn on one random A, and on one B if they take it. */
export class Job {
  private readonly routines: Routine[];
  /** By name, so that one routine's output is the next one's input. */
  private readonly arrays = new Map<string, FloatArray | Int32Array>();
  readonly inputs: [FloatArray, FloatArray];

  constructor(
    precision: Precision,
    families: Family[],
    private readonly settings: Settings,
  ) {
    this.routines = families.map((family) => routineFor(family, precision));
    const rows = Number(settings.m ?? settings.n) * partsOf(precision);
    const input = (cols: number, seed: number) =>
      fillRandom(new (arrayTypeOf(precision))(rows * cols), seed);
    const n = Number(settings.n);
    this.inputs = [
      input(n, 1),
      input(families[0].startsWith('gg') ? n : Number(settings.nrhs ?? 0), 2),
    ];
    if (families[0] !== 'potrf') return;
    for (let j = 0; j < n; j++) this.inputs[0][j * (rows + partsOf(precision))] = n;
  }

  ours(what = 1): Contender {
    return destructive('blas-ec', this.inputs, this.checkedCall(what));
  }

  bare(): Contender {
    return atItsBest(this.onVendor('OpenBLAS', 'openblas'));
  }

  onVendor(name: string, library: string): Contender {
    return destructive(name, this.inputs, this.bareCall(library));
  }

  koffi(): Contender {
    return destructive('OpenBLAS through koffi', this.inputs, this.bareCall('openblas', true));
  }

  checkedCall(what: number): Call {
    const extras = [[what, 1], new Int32Array(MAX_INFO_ARRAY)];
    return this.inTurn((routine) => {
      const run = (lapack as unknown as Routines)[`${routine.name}_ec`];
      const args = [...this.valuesFor(routine), ...extras];
      const names = routine.passed.map(({ name }) => name);
      return this.withInputs(args, names, () => succeed(run(...args)));
    });
  }

  /** The vendor is given the workspaces that it asks for, allocated beforehand. */
  bareCall(library: string, byKoffi = false): Call {
    return this.inTurn((routine) => {
      const info = new Int32Array(1);
      const values = this.fortranArguments(routine, library, info);
      const { run, args } = byKoffi
        ? throughKoffi(routine.name, values)
        : { run: vendorRoutine(routine.name, library), args: values };
      const names = routine.signature.args.map(({ name }) => name);
      return this.withInputs(args, names, () => {
        run(...args);
        succeed(info[0]);
      });
    });
  }

  private inTurn(callOf: (routine: Routine) => Call): Call {
    const calls = this.routines.map(callOf);
    return (a, b) => calls.forEach((call) => call(a, b));
  }

  private withInputs(args: unknown[], names: string[], run: () => void): Call {
    const [atA, atB] = [names.indexOf('a'), names.indexOf('b')];
    const jpvt = this.arrays.get('jpvt') ?? [];
    return (a, b) => {
      // The last call's pivots would fix the columns.
      for (let j = 0; j < jpvt.length; j++) jpvt[j] = 0;
      args[atA] = a;
      if (atB >= 0) args[atB] = b;
      run();
    };
  }

  private valuesFor(routine: Routine): unknown[] {
    const values: unknown[] = routine.passed.map(({ name }) => this.settings[name]);
    for (const argument of routine.passed) {
      if (argument.kind === 'scalar' && argument.least)
        values[argument.index] = argument.least(values);
    }
    for (const { argument, parts } of routine.arrays) {
      const { name, type, index } = argument;
      const Type = type === 'int' ? Int32Array : arrayTypeOf(routine.precision);
      const length = Math.max(1, parts * leastElements(argument, values));
      if (name !== 'a' && name !== 'b' && !this.arrays.has(name))
        this.arrays.set(name, new Type(length).fill(0));
      values[index] = this.arrays.get(name) ?? this.inputs[Number(name === 'b')];
    }
    return values;
  }

  /** With workspaces as large as the library asks for, and no smaller than ours would be. */
  private fortranArguments(routine: Routine, library: string, info: Int32Array): unknown[] {
    const given = Object.entries(this.settings).filter(([key]) =>
      routine.passed.some(({ name }) => name === key),
    );
    const sizes = { ...lapack.queryWorkspace(routine.name, Object.fromEntries(given)).sizes };
    const { args } = routine.signature;
    const query = this.withWorkspaces(routine, sizes, info);
    const lengths = args.filter(
      (each) => each.kind !== 'info' && each.kind !== 'work' && !('index' in each),
    );
    if (lengths.length === 0) return query;
    for (const length of lengths) query[args.indexOf(length)] = -1;
    vendorRoutine(routine.name, library)(...query);
    for (const length of lengths) {
      const name = length.name.slice(1);
      const [asked] = query[args.findIndex((each) => each.name === name)] as FloatArray;
      // A float may have rounded the answer down.
      sizes[name] = Math.max(sizes[name], Math.ceil(asked * (1 + 2 ** -22)));
    }
    return this.withWorkspaces(routine, sizes, info);
  }

  private withWorkspaces(
    routine: Routine,
    sizes: Record<string, number>,
    info: Int32Array,
  ): unknown[] {
    const values = this.valuesFor(routine);
    const Floats = arrayTypeOf(routine.precision);
    return routine.signature.args.map((argument) => {
      if (argument.kind === 'work') {
        const { type, name } = argument;
        if (type === 'int') return new Int32Array(sizes[name]);
        return new Floats(sizes[name] * partsOf(routine.precisionOf(type)));
      }
      if (!('index' in argument))
        return argument.kind === 'info' ? info : sizes[argument.name.slice(1)];
      const value = values[argument.index];
      const isReal = argument.kind === 'scalar' && argument.type === 'R';
      return isReal ? Floats.of(value as number) : value;
    });
  }
}
