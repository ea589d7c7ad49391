// A BLAS call, as the checking protocol sees it.
import { lengthOf } from '../blas/validate';
import { writesTo, type BlasArgument, type BlasRoutine } from '../catalog/blas';
import { byRows, familyOf, isRead, isVector, parameterRegions } from '../catalog/blas-regions';
import { regionOf, type Scalars } from '../catalog/blas-regions';
import { isSingle, partsOf, type Complex, type FloatArray } from '../catalog/precision';
import { listOf, Storage, type Regions } from '../catalog/regions';
import { reportOn, type Operand, type Subject } from '../checking/check';
import type { Finding, Moment, OperandSize, Report } from '../checking/report';
import { Place } from '../lapack/call/place';

/** The arguments by name, with letters for options. */
export type Given = Readonly<Record<string, unknown>>;

type Scalar = number | Complex;

/** What a look at one operand found. */
interface Sight {
  readonly size: OperandSize;
  readonly finding: Finding | null;
}

interface Named extends Operand {
  readonly name: string;
  /** Absent for a scalar that is returned. */
  readonly argument?: BlasArgument;
}

/** The length of rotm's `param`. */
const PARAMETERS = 5;

const partsIn = (value: Scalar) => (typeof value === 'number' ? [value] : value);

function sightOfScalar(name: string, value: Scalar, when: Moment): Sight {
  const finite = partsIn(value).filter(Number.isFinite);
  const isClean = finite.length === partsIn(value).length;
  return {
    size: { name, shape: [], largest: Math.max(0, ...finite.map(Math.abs)) },
    finding: isClean ? null : { argument: name, when, row: 1, column: 1, value },
  };
}

export class BlasCall {
  private readonly operands: Named[];
  /** How many problems it has, which is more than one only in a batch. */
  private readonly count: number;
  /** Of the inputs that it overwrites: the largest entry in each problem, and any findings. */
  private readonly onEntry = new Map<Named, { largest: number[]; found: Map<number, Finding> }>();

  constructor(
    private readonly routine: BlasRoutine,
    private readonly given: Given,
    private readonly isRowMajor: boolean,
  ) {
    this.count = (given.batchSize as number | undefined) ?? 1;
    const isZero = (name: string) =>
      name in given && partsIn(this.scalar(name)).every((x) => x === 0);
    this.operands = routine.arguments.flatMap((argument, i) => {
      const { name, kind, passed } = argument;
      if (!passed || !['array', 'scalar', 'real'].includes(kind)) return [];
      const input = kind !== 'array' || isRead(routine, name, isZero);
      const output = kind === 'array' && writesTo(routine, name);
      return { name, argument, position: i + 1, input, output };
    });
  }

  /**
   * Whether there is nothing to write, or no room for it that the routine would accept. The sizes
   * have not been checked yet, and a scan trusts them.
   */
  isIdle(): boolean {
    return this.operands.some(({ name, output }) => output && !this.hasRoomFor(name));
  }

  private hasRoomFor(name: string): boolean {
    const entries = lengthOf(this.given[name] as FloatArray);
    const length = Math.floor(entries / partsOf(this.routine.precision));
    if (name === 'param') return length >= PARAMETERS;
    const [region] = listOf(this.regionsOf(name));
    const [{ rows, cols, storage }, ld, stride] = [region, this.ldOf(name), this.strideOf(name)];
    if (rows < 1 || cols < 1 || (storage === Storage.Full && ld < rows)) return false;
    if (this.count < 1 || (this.count > 1 && stride < 1)) return false;
    return (this.count - 1) * stride + region.offset(rows - 1, cols - 1, ld) < length;
  }

  /** Looks at the inputs that the call will overwrite. The others can wait for a reason to look. */
  begin(): void {
    for (const operand of this.operands.filter(({ input, output }) => input && output)) {
      const [largest, found] = [[] as number[], new Map<number, Finding>()];
      for (let item = 0; item < this.count; item++) {
        const { size, finding } = this.look(operand, 'entry', item);
        largest.push(size.largest ?? 0);
        if (finding) found.set(item, finding);
      }
      this.onEntry.set(operand, { largest, found });
    }
  }

  /** A report for each problem that has an exceptional output, given what the routine returned. */
  finish(result: unknown): Report[] {
    const returned = this.routine.returns ? { result } : (result as object | undefined);
    const reports: Report[] = [];
    for (let item = 0; item < this.count; item++) {
      const onExit = new Map<Named, Sight>();
      for (const operand of this.operands) {
        if (operand.output) onExit.set(operand, this.look(operand, 'exit', item));
      }
      for (const [name, value] of Object.entries(returned ?? {})) {
        const operand = { name, position: 0, input: false, output: true };
        onExit.set(operand, sightOfScalar(name, value as Scalar, 'exit'));
      }
      if (![...onExit.values()].some(({ finding }) => finding)) continue;
      const place = 'batchSize' in this.given && { index: item };
      reports.push({ ...this.report(item, onExit), ...place });
    }
    return reports;
  }

  private recall(operand: Named, item: number): Sight {
    const kept = this.onEntry.get(operand);
    if (!kept) return this.look(operand, 'entry', item);
    const size = {
      name: operand.name,
      shape: this.shapeOf(operand.name),
      largest: kept.largest[item],
    };
    return { size, finding: kept.found.get(item) ?? null };
  }

  private report(item: number, onExit: ReadonlyMap<Named, Sight>): Report {
    const inputs = this.operands.filter(({ input }) => input);
    const onEntry = new Map(inputs.map((each) => [each, this.recall(each, item)]));
    const operands = [...new Set([...this.operands, ...onExit.keys()])];
    const subject: Subject = {
      routine: { name: this.routine.name, operands, siteNames: [] },
      inspect: (i, when) => (when === 'entry' ? onEntry : onExit).get(operands[i])?.finding,
      sizes: () => [...onEntry.values()].map(({ size }) => size),
      lastLegacyInfo: () => 0,
      explain: () => '',
    };
    return reportOn(subject, 0) as Report;
  }

  /** As the routine gets it, which in single precision may be Inf or 0 where the number is not. */
  private scalar(name: string): Scalar {
    const value = this.given[name] as Scalar;
    if (!isSingle(this.routine.precision)) return value;
    return typeof value === 'number'
      ? Math.fround(value)
      : [Math.fround(value[0]), Math.fround(value[1])];
  }

  private ldOf(name: string): number {
    if (name === 'param') return PARAMETERS;
    const step = this.given[isVector(name) ? `inc${name}` : `ld${name}`] as number | undefined;
    return Math.max(1, isVector(name) ? Math.abs(step ?? 1) : (step ?? 1));
  }

  private strideOf(name: string): number {
    return (this.given[`stride${name}`] as number | undefined) ?? 0;
  }

  private regionsOf(name: string): Regions {
    if (name === 'param') return parameterRegions((this.given.param as FloatArray)[0]);
    const region = regionOf(this.routine, name, this.given as Scalars);
    return this.isRowMajor && !isVector(name) ? byRows(region) : region;
  }

  /** A vector is scanned as a row, and a row-major matrix as its transpose. */
  private asGiven(name: string, pair: [number, number]): number[] {
    const isTurned = isVector(name) || (this.isRowMajor && name !== 'param');
    return isTurned ? pair.reverse() : pair;
  }

  private shapeOf(name: string): number[] {
    if (name === 'param') return [PARAMETERS];
    const [{ rows, cols }] = listOf(this.regionsOf(name));
    return isVector(name) ? [rows * cols] : this.asGiven(name, [rows, cols]);
  }

  private look({ name, argument }: Named, when: Moment, item: number): Sight {
    if (argument?.kind !== 'array') return sightOfScalar(name, this.scalar(name), when);
    const { routine, given } = this;
    const regions = this.regionsOf(name);
    const start = item * this.strideOf(name);
    const place = new Place(routine.precision, given[name] as FloatArray, start, this.ldOf(name));
    const isHermitian = familyOf(routine).startsWith('h');
    const found = place.scan(regions, isHermitian);
    const largest = when === 'entry' ? place.largestFinite(regions, isHermitian) : undefined;
    const size = { name, shape: this.shapeOf(name), largest };
    if (!found) return { size, finding: null };

    const [row, column] = this.asGiven(name, [found.row, found.column]);
    const isReversed = (given[`inc${name}`] as number) < 0;
    const position = { row: isReversed ? size.shape[0] + 1 - row : row, column };
    return { size, finding: { argument: name, when, ...position, value: found.value } };
  }
}
