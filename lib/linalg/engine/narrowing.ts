import { describeNumber } from '../../checking/report';
import { reword } from '../../host/errors';
import { pack } from '../../matrix/pack';
import { productOf } from '../../matrix/stack';
import type { MatrixOrVector } from '../../matrix/types';
import { NonFiniteError, type LinalgError } from './errors';
import { namesOf, type Operation } from './operation';
import type { AnyOptions } from './options';

/** An Inf in a single-precision copy may be a finite number in the operand. If so, this says it. */
export function explainNarrowing(
  error: LinalgError,
  operation: Operation,
  { precision }: AnyOptions,
  values: readonly unknown[],
): void {
  if (precision !== 'single' || !(error instanceof NonFiniteError) || error.when !== 'entry')
    return;
  const { argument, row, column, index } = error;
  const operand = values[Math.max(0, namesOf(operation).indexOf(argument))];
  const { data, shape, complex } = pack(operand as MatrixOrVector, '');
  const [rows, columns = 1] = shape.slice(-2);
  const item = (index ?? 0) % productOf(shape.slice(0, -2));
  const at = (item * rows + row - 1) * columns + column - 1;
  const parts = complex ? ([data[2 * at], data[2 * at + 1]] as const) : ([data[at]] as const);
  if (!parts.every(Number.isFinite) || parts.map(Math.fround).every(Number.isFinite)) return;
  const value = describeNumber(parts.length === 1 ? parts[0] : parts);
  const message = error.message.replace(
    / has .*( at row \d+, column \d+)$/,
    ` has ${value}$1, which is too large for single precision`,
  );
  reword(error, message);
}
