// An operation is described by a function that asks a draft for its arguments, in Netlib's order,
// and returns its formula. The draft makes the choices that differ from case to case.
import { isComplex, isSingle, precisionOf, type Precision } from '../../catalog/precision';
import type { Argument, Returns } from '../call';
import type { Group, Names, Source } from '../suite';
import { Operand, type Structure } from './operand';
import { matrixStorage, stridedStorage, type Band, type Scheme } from './storage';
import type { Term } from './term';

/** Stores its results in the output operands, or returns a function's value. */
export type Formula = (() => void) | (() => Term);

export interface Operation {
  group: Group;
  names: Names;
  describe: (draft: Draft) => Formula;
}

export interface Plan extends Source {
  precision: Precision;
  /** Numbers the combinations of options, so that consecutive variants go through them all. */
  variant: number;
  /** Whether increments and leading dimensions are the plain ones. */
  compact: boolean;
  /** Whether increments may be 0, or negative where that means to do nothing. */
  degenerate?: boolean;
  dimension: (name: string) => number;
  /** Random unless given. */
  bandwidth?: number;
}

/** A square matrix of which one triangle is stored. */
export interface Triangle {
  n: number;
  uplo: string;
  structure: Structure;
  scheme?: Scheme;
  /** The number of off-diagonals, in band storage. */
  k?: number;
}

// prettier-ignore
const INCREMENTS = {
  signed: [[1, 1, -1, 2, -2, 3, -3], [0]],
  positive: [[1, 1, 2, 3], [0, -1, -2]],
};

const ONE_ENTRY = { rows: 1, cols: 1, below: 0, above: 0 };

export class Draft {
  readonly arguments: (Argument | Operand)[] = [];
  readonly operands: Operand[] = [];
  readonly complex: boolean;
  /** How many combinations the options asked for so far have. */
  variants = 1;
  /** The longest dimension, which bounds the number of terms in a sum. */
  longest = 0;
  returns?: Returns;
  resultPrecision: Precision;

  constructor(readonly plan: Plan) {
    this.complex = isComplex(plan.precision);
    this.resultPrecision = plan.precision;
  }

  /** A choice that is no argument of its own. */
  choose<T>(choices: ArrayLike<T>): T {
    const choice = choices[Math.floor(this.plan.variant / this.variants) % choices.length];
    this.variants *= choices.length;
    return choice;
  }

  option(name: string, letters: string): string {
    return this.setting(name, this.choose(letters));
  }

  dimension(name: string): number {
    const n = this.plan.dimension(name);
    this.longest = Math.max(this.longest, n);
    return this.setting(name, n);
  }

  bandwidth(name: string, n: number): number {
    const { random, bandwidth } = this.plan;
    const most = random.chance(0.7) ? n : Math.min(n, 8);
    return this.setting(name, bandwidth ?? random.integer(0, most));
  }

  scalar(name: string, kind?: 'real'): Operand {
    const { precision } = this.plan;
    const type = kind ? precisionOf(isSingle(precision), false) : precision;
    return this.add(new Operand(name, type, 'scalar', ONE_ENTRY, stridedStorage(1, 1)));
  }

  /** Adds the array and its increment. Some routines do nothing unless that is positive. */
  vector(name: string, n: number, increments: keyof typeof INCREMENTS = 'signed'): Operand {
    const { random, compact, degenerate } = this.plan;
    const [usual, unusual] = INCREMENTS[increments];
    let step = compact ? 1 : random.pick(usual);
    // A long chain of updates to one element would only test how rounding errors add up.
    if (degenerate && n < 20 && random.chance(0.7)) step = random.pick(unusual);
    const vector = this.array(name, n, step);
    this.setting(`inc${name}`, step);
    return vector;
  }

  array(name: string, n: number, step = 1): Operand {
    const band = { rows: n, cols: 1, below: n, above: 0 };
    return this.add(
      new Operand(name, this.plan.precision, 'vector', band, stridedStorage(n, step)),
    );
  }

  /** Adds the array and leading dimension of a matrix such that op(matrix) is rows×cols. */
  matrix(name: string, rows: number, cols: number, trans = 'N'): Operand {
    if (trans !== 'N') [rows, cols] = [cols, rows];
    return this.stored(name, 'full', { rows, cols, below: rows, above: cols });
  }

  triangle(name: string, { n, uplo, structure, scheme = 'full', k = n }: Triangle): Operand {
    const [below, above] = uplo === 'U' ? [0, k] : [k, 0];
    return this.stored(name, scheme, { rows: n, cols: n, below, above }, structure);
  }

  stored(name: string, scheme: Scheme, band: Band, structure?: Structure): Operand {
    const { random, compact, layout, precision } = this.plan;
    const storage = matrixStorage(scheme, band, compact ? 0 : random.integer(0, 3), layout);
    const arrayName = scheme === 'packed' ? `${name}p` : name;
    const matrix = this.add(new Operand(arrayName, precision, 'matrix', band, storage, structure));
    if (scheme !== 'packed') this.setting(`ld${name}`, storage.step);
    return matrix;
  }

  private setting<T extends string | number>(name: string, value: T): T {
    this.arguments.push({ name, value });
    return value;
  }

  private add(operand: Operand): Operand {
    this.arguments.push(operand);
    this.operands.push(operand);
    return operand;
  }
}

/** Marks an operand as an output. */
export function out(operand: Operand): Operand {
  operand.written = true;
  return operand;
}

export function operations(
  group: Group,
  table: [Names, Operation['describe']][],
): readonly Operation[] {
  return table.map(([names, describe]) => ({ group, names, describe }));
}
