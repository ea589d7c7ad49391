// Textbook complex arithmetic in double precision, which serves real data too. It skips nothing,
// so whatever an Inf or NaN takes part in is exceptional.

export interface Term {
  re: number;
  im: number;
  /** The value that the same formula has on magnitudes. Rounding errors are proportional to it. */
  size: number;
}

export function term(re: number, im = 0): Term {
  return { re, im, size: Math.abs(re) + Math.abs(im) };
}

export const ZERO = term(0);
export const ONE = term(1);

export const isZero = ({ re, im }: Term) => re === 0 && im === 0;

export const negated = ({ re, im, size }: Term): Term => ({ re: -re, im: -im, size });

export const conjugate = ({ re, im, size }: Term): Term => ({ re, im: -im, size });

export function plus(a: Term, b: Term): Term {
  return { re: a.re + b.re, im: a.im + b.im, size: a.size + b.size };
}

export function times(a: Term, b: Term): Term {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re, size: a.size * b.size };
}

export function over(a: Term, b: Term): Term {
  const scale = Math.max(Math.abs(b.re), Math.abs(b.im));
  if (scale === Infinity) return times(a, ZERO);
  const [re, im] = [b.re / scale, b.im / scale];
  const square = re * re + im * im;
  const scaled = times(a, term(re / square, -im / square));
  return { re: scaled.re / scale, im: scaled.im / scale, size: scaled.size / scale };
}
