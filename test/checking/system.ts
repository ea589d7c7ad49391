import { createCollector, createContext, MAX_INFO_ARRAY } from 'blas-ec';

/** dgesv's arguments for a 2 × 2 system, with A by columns. */
export const system = (a = [2, 1, 1, 3], b = [3, 4]) => [
  2,
  1,
  Float64Array.from(a),
  2,
  new Int32Array(2),
  Float64Array.from(b),
  2,
];

export const withNaN = () => system([1, NaN, 0, 2]);
export const singular = () => system([1, 2, 2, 4]);

/** No entry of a real infoArray has this value. */
export const UNTOUCHED = 77;
export const freshInfoArray = () => new Int32Array(MAX_INFO_ARRAY).fill(UNTOUCHED);

export function collecting(flags) {
  const { onReport, reports } = createCollector();
  return { context: createContext({ onReport, flags }), reports };
}
