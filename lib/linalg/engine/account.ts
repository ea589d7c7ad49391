// What the reports and errors of an everyday call say of the call itself: its label, its line, and the
// sizes of its operands. None of it is worked out unless something has gone wrong.
import { callerIn, captureStack } from '../../checking/caller';
import { joinLabels, scopeOf } from '../../checking/context';
import { labelRefusal, stamp, type Provenance } from '../../checking/delivery';
import { describeSize, type OperandSize } from '../../checking/report';
import { labelled, reword } from '../../host/errors';
import { packInSlices } from '../../matrix/pack';
import { inSlices, runAtOnce, type Steps } from '../../matrix/slices';
import { broadcast, productOf } from '../../matrix/stack';
import { LinalgError, NonFiniteError } from './errors';
import { explainNarrowing } from './narrowing';
import { namesOf, type Operation } from './operation';
import type { AnyOptions } from './options';

interface Measured {
  name: string;
  /** The dimensions of a stack that come before each item's `shape`. */
  leading: number[];
  shape: number[];
  /** For each item. */
  largest: Float64Array;
}

function* measure(name: string, value: unknown): Steps<Measured> {
  const { data, shape } = yield* packInSlices(value, name);
  const leading = shape.slice(0, -2);
  const largest = new Float64Array(data.length > 0 ? productOf(leading) : 0);
  const length = data.length / largest.length;
  yield* inSlices(data.length, 1, (from, to) => {
    for (let item = Math.floor(from / length), k = from; k < to; item++) {
      for (const end = Math.min(to, (item + 1) * length); k < end; k++) {
        const size = Math.abs(data[k]);
        if (size > largest[item] && size < Infinity) largest[item] = size;
      }
    }
  });
  return { name, leading, shape: shape.slice(-2), largest };
}

/** Of the operands of one problem, among all that they broadcast to. */
function sizesAt(index: number, operands: readonly Measured[]): OperandSize[] {
  const all = operands.reduce(
    (sizes: number[], { leading }) => broadcast(sizes, leading) ?? [],
    [],
  );
  return operands.map(({ name, leading, shape, largest }) => {
    let item = 0;
    for (let d = -leading.length; d < 0; d++) {
      const place = Math.floor(index / productOf(all.slice(all.length + d + 1)));
      const size = leading[leading.length + d];
      item = item * size + (place % size);
    }
    return { name, shape, largest: largest.at(item) ?? 0 };
  });
}

export const labelOf = ({ context, label }: AnyOptions): string | undefined =>
  joinLabels(scopeOf(context)?.label, label);

export class Account implements Provenance {
  readonly label: string | undefined;
  private measured: Measured[] | undefined;

  constructor(
    private readonly operation: Operation,
    private readonly options: AnyOptions,
    private readonly values: readonly unknown[],
    readonly stack = captureStack(),
  ) {
    this.label = labelOf(options);
  }

  /** A promise does this beforehand, to let the event loop turn meanwhile. */
  *measure(): Steps<Measured[]> {
    const measured = [];
    for (const [i, name] of namesOf(this.operation).entries()) {
      try {
        measured.push(yield* measure(name, this.values[i]));
      } catch {
        // It has been detached or changed since, which must not hide what there is to report.
      }
    }
    return (this.measured = measured);
  }

  readonly operandsFor: Provenance['operandsFor'] = ({ operands, index }) => {
    const sizes = sizesAt(index ?? 0, this.measured ?? runAtOnce(this.measure()));
    if (!this.options.overwrite || index !== undefined) return sizes;
    // Only the routine that overwrote A has seen it as it was.
    const largest = operands?.find(({ name }) => name === 'a')?.largest;
    const asGiven = ({ name, shape }: OperandSize) => ({
      name,
      shape,
      ...(largest !== undefined && { largest }),
    });
    return sizes.map((size, i) => (i === 0 ? asGiven(size) : size));
  };

  /** Completes an error that the work threw, and gives it back. */
  explain(error: unknown): unknown {
    const { operation, options, values, label } = this;
    if (!(error instanceof LinalgError)) return labelRefusal(error, operation.name, label);
    const isFromReporter = error.operands !== undefined;
    if (isFromReporter) return error;
    explainNarrowing(error, operation, options, values);
    const { index } = error;
    stamp([Object.assign(error.report, index !== undefined && { index })], this);
    const { operands = [] } = error.report;
    const caller = callerIn(this.stack);
    Object.assign(error, { operands }, caller && { caller });
    if (error instanceof NonFiniteError && error.report.findings.at(0)?.when !== 'entry') {
      reword(error, `${error.message}. It was given ${operands.map(describeSize).join(' and ')}`);
    }
    return labelled(error, label);
  }
}
