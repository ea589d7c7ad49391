// A routine in one precision: its signature, and what follows from that.
import type { ArrayTypeName } from '../../blas/validate';
import {
  isComplex,
  isSingle,
  partsOf,
  precisionOf,
  PRECISIONS,
  type Precision,
} from '../../catalog/precision';
import type { Regions } from '../../catalog/regions';
import type {
  ArrayArgument,
  ElementType,
  HiddenArgument,
  PassedArgument,
  ScalarArgument,
  SelectArgument,
  Signature,
  Topic,
  Values,
  WorkArgument,
} from '../../catalog/signature';
import type { Operand, Outline } from '../../checking/check';
import { COMPLEX_NAMES, type Family } from '../../generated/calls';
import { EXPORTED, TOPICS } from '../../generated/signatures';

export interface FloatOperand extends Operand {
  readonly argument: ArrayArgument | ScalarArgument;
  readonly precision: Precision;
}

/** An array argument, and the typed array that holds it. */
export interface ArrayParameter {
  readonly argument: ArrayArgument;
  readonly typeName: ArrayTypeName;
  /** Array entries per element. */
  readonly parts: number;
  readonly floating: boolean;
  /** An integer, logical or letter that the routine may set. */
  readonly settable: boolean;
}

/**
 * What has been worked out from some letters and integers. Programs tend to repeat theirs, and the
 * catalog's formulas cost more than a small problem does.
 */
export interface Shape {
  readonly options: readonly unknown[];
  /** For each array, how many entries it must have. */
  lengths: readonly number[] | undefined;
  /** For each operand, what is read, and what is defined if the call succeeds. */
  readonly reads: (Regions | undefined)[];
  readonly defines: (Regions | undefined)[];
}

export function isFloating(type: ElementType): boolean {
  return type !== 'int' && type !== 'bool' && type !== 'letter';
}

export class Routine implements Outline {
  /** The arguments that a JavaScript caller passes. */
  readonly passed: readonly PassedArgument[];
  readonly arrays: readonly ArrayParameter[];
  readonly operands: readonly FloatOperand[];
  /** Which operands are arrays that go in, and follow the problem's scale. */
  readonly scaledInputs: readonly number[];
  readonly workspaces: readonly WorkArgument[];
  readonly siteNames: readonly string[];
  /** Routines without an INFO have no `_ec` form. */
  readonly info: HiddenArgument | undefined;
  readonly select: SelectArgument | undefined;
  /** The index of each argument that is passed, by its name. */
  readonly indices: Readonly<Record<string, number | undefined>>;
  /** Whether regions may depend on integers, logicals or letters that the routine sets. */
  readonly hasIntegerOutputs: boolean;
  /** The indices of the letters, integers and logicals that are passed by value. */
  private readonly options: readonly number[];
  private lastShape: Shape | undefined = undefined;

  constructor(
    readonly name: string,
    readonly precision: Precision,
    readonly signature: Signature,
  ) {
    this.passed = signature.args.filter((argument) => 'index' in argument);
    this.indices = Object.fromEntries(this.passed.map(({ name, index }) => [name, index]));
    this.info = signature.args.find(
      (argument): argument is HiddenArgument => argument.kind === 'info',
    );
    this.workspaces = signature.args.filter((argument) => argument.kind === 'work');
    this.select = this.passed.find((argument) => argument.kind === 'select');
    const arrays = this.passed.filter((argument) => argument.kind === 'array');
    this.arrays = arrays.map((argument) => this.arrayParameter(argument));
    this.hasIntegerOutputs = this.arrays.some(({ settable }) => settable);
    this.options = this.passed.flatMap((argument) =>
      argument.kind === 'scalar' && !isFloating(argument.type) ? argument.index : [],
    );
    this.operands = this.passed.flatMap((argument) => {
      if (argument.kind === 'select' || !isFloating(argument.type)) return [];
      const intent = argument.kind === 'array' ? argument.intent : 'in';
      const { position, type } = argument;
      return {
        argument,
        position,
        precision: this.precisionOf(type),
        input: intent !== 'out',
        output: intent !== 'in',
      };
    });
    this.scaledInputs = this.operands.flatMap(({ argument, input }, i) =>
      input && argument.kind === 'array' && argument.scales ? i : [],
    );
    this.siteNames = signature.sites.map(({ callee, part }) =>
      part ? `${callee} (${part})` : callee,
    );
  }

  /** That of the last call, if it had the same letters and integers. */
  shapeOf(values: Values): Shape | undefined {
    if (this.signature.shapeless) return undefined;
    const { options, lastShape: last } = this;
    if (last && options.every((index, i) => values[index] === last.options[i])) return last;
    const own = options.map((index) => values[index]);
    return (this.lastShape = { options: own, lengths: undefined, reads: [], defines: [] });
  }

  precisionOf(type: ElementType): Precision {
    const complex = type === 'C' || (type !== 'R' && isComplex(this.precision));
    return precisionOf(type === 'S' || isSingle(this.precision), complex);
  }

  /** Which call site a callee of this family has; -1 for none. */
  siteOf(family: string, part?: string): number {
    return this.signature.sites.findIndex(
      (site) => site.callee === family && (!part || site.part === part),
    );
  }

  private arrayParameter(argument: ArrayArgument): ArrayParameter {
    const { type, rank } = argument;
    if (!isFloating(type)) {
      const typeName = type === 'letter' ? 'Uint8Array' : 'Int32Array';
      return { argument, typeName, parts: 1, floating: false, settable: rank === 0 };
    }
    const precision = this.precisionOf(type);
    const typeName = isSingle(precision) ? 'Float32Array' : 'Float64Array';
    return { argument, typeName, parts: partsOf(precision), floating: true, settable: false };
  }
}

const routines = new Map<string, Routine>();
let loaders: Map<string, () => Topic> | undefined;

/** Any routine of the catalog, the internal ones included. */
export function findRoutine(name: string): Routine | undefined {
  let routine = routines.get(name);
  if (routine) return routine;
  loaders ??= new Map(TOPICS.flatMap(([names, load]) => names.map((member) => [member, load])));
  const entry = loaders.get(name)?.()[name];
  if (!entry) return undefined;
  routine = new Routine(name, entry[0], entry[1]());
  routines.set(name, routine);
  return routine;
}

export function routineNamed(name: string): Routine {
  const routine = findRoutine(name);
  if (!routine) throw new RangeError(`there is no LAPACK routine named ${JSON.stringify(name)}`);
  return routine;
}

const byFamily = Object.fromEntries(
  PRECISIONS.map((precision) => [precision, new Map<Family, Routine>()]),
);

/** A family's routine for data of this precision: zungqr for orgqr, and dsterf for sterf, in 'z'. */
export function routineFor(family: Family, precision: Precision): Routine {
  let routine = byFamily[precision].get(family);
  if (routine) return routine;
  const name = (isComplex(precision) && COMPLEX_NAMES[family]) || family;
  routine =
    findRoutine(precision + name) ?? routineNamed(precisionOf(isSingle(precision), false) + family);
  byFamily[precision].set(family, routine);
  return routine;
}

/** Everything that blas-ec/lapack exports, without the `_ec` forms. */
export function routineNames(): readonly string[] {
  return EXPORTED;
}
