// A driver scales a matrix that is near either end of the range, so that what passes between its
// steps can be represented. It scales by powers of two, which is exact.
import { isSingle } from '../../catalog/precision';
import { full, ofType, type Regions } from '../../catalog/regions';
import type { Place } from '../call/place';
import { runStep } from '../call/step';
import { recorder } from '../plan/recorder';
import type { Frame } from './frame';
import { tree } from './tree';

/** General, or the upper or lower part. */
export type Part = 'G' | 'U' | 'L';

/** Only for powers of two. */
const lascl = tree('lascl', (_, type, kl, ku, from, to, m, n, a) => {
  const exponent = Math.round(Math.log2(to) - Math.log2(from));
  a.scale(ofType(type, m, n, kl, ku), exponent);
  return 0;
});

/** Multiplies a part of an m × n matrix by 2^exponent. */
export function scale(
  frame: Frame,
  exponent: number,
  part: Part,
  m: number,
  n: number,
  a: Place,
): void {
  // Each of lascl's two factors must be a number of the matrix's precision.
  const most = isSingle(a.precision) ? 240 : 2000;
  while (exponent !== 0) {
    const step = Math.max(-most, Math.min(most, exponent));
    const half = Math.trunc(step / 2);
    lascl(
      frame.with({ precision: a.precision }),
      part,
      0,
      0,
      2 ** -half,
      2 ** (step - half),
      m,
      n,
      a,
    );
    exponent -= step;
  }
}

type Exponents = (line: number) => number;

/** Multiplies entry (i, j) of all, or a triangle, of an m × n matrix by 2^(ofRow(i) + ofColumn(j)). */
export function scaleLines(
  frame: Frame,
  part: 'A' | 'U' | 'L',
  m: number,
  n: number,
  a: Place,
  ofRow: Exponents,
  ofColumn: Exponents,
): void {
  const listOf = (length: number, exponentOf: Exponents) => ({
    data: Int32Array.from({ length }, (_, line) => exponentOf(line)),
    offset: 0,
  });
  frame.run('scale_lines', part, m, n, a, listOf(m, ofRow), listOf(n, ofColumn));
}

/** An upper triangular factor follows its matrix's columns, and a lower one its rows. */
export function scaleFactorBack(
  frame: Frame,
  uplo: 'U' | 'L',
  n: number,
  a: Place,
  ofLine: Exponents,
) {
  const none = () => 0;
  scaleLines(frame, uplo, n, n, a, uplo === 'U' ? none : ofLine, uplo === 'U' ? ofLine : none);
}

/** The largest |re| or |im| in some regions. The scan on entry has usually found it. */
export function largestOf(a: Place, regions: Regions): number {
  if (a.exception === undefined || a.assumed) a.scan(regions, true);
  return a.largest;
}

/** The e for which 2^-e A is safe. It is 0 for an Inf or NaN, and for the ordinary data of a plan. */
export function excessOf(a: Place, regions: Regions): number {
  const largest = largestOf(a, regions);
  return recorder ? 0 : runStep(a.precision, 'excess_exponent', [largest]);
}

/** Scales a general matrix if it needs it. Returns the exponent that scales it back. */
export function bringIntoRange(frame: Frame, m: number, n: number, a: Place): number {
  const exponent = excessOf(a, full(m, n));
  scale(frame, -exponent, 'G', m, n, a);
  return exponent;
}
