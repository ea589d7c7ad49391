import { arrayTypeName, reject } from '../../blas/validate';
import type { FloatArray } from '../../catalog/precision';

type Widened<Value> = Value extends Float64Array ? FloatArray : Value;

/** A double-precision routine's type, taking arrays of either precision. */
type Either<Routine> = Routine extends (...values: infer Values) => infer Result
  ? (...values: { [K in keyof Values]: Widened<Values[K]> }) => Result
  : never;

/** The routine for an array's precision. It checks for itself that the other arrays have the same. */
export function pick<Routine>(
  name: string,
  x: FloatArray,
  double: Routine,
  single: unknown,
): Either<Routine> {
  const type = arrayTypeName(x);
  if (type === 'Float64Array') return double as Either<Routine>;
  if (type === 'Float32Array') return single as Either<Routine>;
  reject(TypeError, name, 'each array', 'a Float64Array or a Float32Array', x);
}
