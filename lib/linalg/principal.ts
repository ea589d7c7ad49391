// What the principal square root and logarithm share. Both jump across the negative real axis, so
// which side of it an eigenvalue is on must not be left to rounding.
import { modulus, timesPowerOfTwo } from '../blas/scalars';
import { epsilonOf, isComplex, partsOf } from '../catalog/precision';
import { columnsOf, lengthOf, type Dense } from '../matrix/dense';
import type { ComplexNumber } from '../matrix/types';
import { frobeniusNorm, isHermitian, makeHermitian, product, spoiled } from './arithmetic';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import type { Operation } from './engine/operation';
import type { Operator } from './engine/operators';
import { maxNorm, scaleLines } from './engine/steps';
import { normalizeIfExtreme } from './magnitudes';
import { eigenvaluesOf, toSchurForm } from './schur';

/** The norm must fall by this much. */
const WORTH_BALANCING = 2 ** 10;

/** Of a matrix that has been scaled by 2^-exponent. */
export function describeEigenvalue({ re, im }: ComplexNumber, exponent = 0): string {
  const short = (part: number) => Number(timesPowerOfTwo(part, exponent).toPrecision(6));
  return im === 0 ? `${short(re)}` : `${short(re)}${im < 0 ? '-' : '+'}${Math.abs(short(im))}i`;
}

/** How far rounding may have moved a well-conditioned eigenvalue of a matrix of this size. */
export const roundingOf = (job: Job, n: number, size: number): number =>
  Math.max(n, 8) * epsilonOf(job.precision) * size;

/** ‖X‖² / ‖A‖ for a root X of an A of this size. The errors in X² are so many times those in A. */
export const growthOf = (x: Dense, size: number): number =>
  (frobeniusNorm(x) / size) * frobeniusNorm(x);

const outputOf = (job: Job) => (job.options.complex ? job.inComplex() : job);

/** One attempt at either function. Its matrix has been scaled by 2^-exponent. */
export class Principal {
  /** The job of the result. */
  readonly output: Job;

  constructor(
    readonly job: Job,
    private readonly noun: string,
    readonly exponent: number,
  ) {
    this.output = outputOf(job);
  }

  /** Throws unless the result may be complex. */
  admitNegative(value: number, n: number): void {
    if (isComplex(this.output.precision)) return;
    const shown = describeEigenvalue({ re: value, im: 0 }, this.exponent);
    this.job.failAsUnsolvable(
      `a has the negative eigenvalue ${shown}, so its principal ${this.noun} is not real; the option complex: true gives it`,
      n,
    );
  }

  /** V f(Λ) Vᴴ, for a Hermitian A, which it destroys. `mapFor` is shown all the eigenvalues. */
  ofHermitian(a: Dense, mapFor: (values: number[]) => (value: number) => ComplexNumber): Dense {
    const { job, output } = this;
    const [n, parts] = [a.rows, partsOf(output.precision)];
    const found = job.realVector(n);
    job.lapack('syevd', 'V', 'L', n, a, found);
    const values = Array.from(found.data.subarray(0, n));
    const mapped = values.map(mapFor(values));
    const [v, weighted] = [output.copyOf(a), output.copyOf(a)];
    for (const [j, { re, im }] of mapped.entries()) {
      const { data } = columnsOf(weighted, j, j + 1);
      for (let k = 0; k < n * parts; k += parts) {
        const [x, y] = [data[k], parts === 2 ? data[k + 1] : 0];
        data[k] = x * re - y * im;
        if (parts === 2) data[k + 1] = x * im + y * re;
      }
    }
    const result = product(output, weighted, v, { as: 'NC' });
    return mapped.every(({ im }) => im === 0) ? makeHermitian(output, result) : result;
  }

  /** Real if the entries are, whatever their type: only that keeps real eigenvalues on the axis. */
  schurFormOf(a: Dense): Spectral {
    let isReal = true;
    for (let k = 1; isComplex(a.precision) && isReal && k < lengthOf(a); k += 2)
      isReal = a.data[k] === 0;
    const job = isReal ? this.job.inPrecision(this.job.realPrecision) : this.job;
    const t = job.copyOf(a);
    return { job, t, z: toSchurForm(job, t) };
  }

  /** The same form, or a complex one if it is real and has negative eigenvalues. */
  avoidingCut(form: Spectral): Spectral {
    const { job, t } = form;
    const n = t.rows;
    // A repeated eigenvalue may have been split into a pair.
    const rounding = roundingOf(job, n, frobeniusNorm(t) / Math.sqrt(n));
    const isOnCut = ({ re, im }: ComplexNumber) =>
      re < 0 && Math.abs(im) <= Math.min(rounding, -re * Math.sqrt(epsilonOf(job.precision)));
    const negative = isComplex(job.precision) ? undefined : eigenvaluesOf(t).find(isOnCut);
    if (!negative) return form;
    this.admitNegative(negative.re, n);

    const complex = job.inComplex();
    const triangle = complex.copyOf(t);
    const z = product(complex, complex.copyOf(form.z), toSchurForm(complex, triangle));
    for (const [k, value] of eigenvaluesOf(triangle).entries()) {
      if (isOnCut(value)) triangle.data[2 * k * (n + 1) + 1] = 0;
    }
    return { job: complex, t: triangle, z };
  }

  /** In the precision that the caller expects. */
  finish(x: Dense): Dense {
    return x.precision === this.output.precision ? x : this.output.copyOf(x);
  }
}

/** A = Z T Zᴴ, in the precision of the job. */
export interface Spectral {
  job: Job;
  t: Dense;
  z: Dense;
}

export const sizeOf = ({ re, im }: ComplexNumber): number => modulus(re, im);

export interface PrincipalFunction {
  name: string;
  noun: string;
  ofHermitian(principal: Principal, a: Dense): Dense;
  ofGeneral(principal: Principal, a: Dense): Dense;
  /** Turns f(2^-exponent A) into f(A). */
  scaleBack(x: Dense, exponent: number): void;
  backwardError(job: Job, a: Dense, x: Dense): number;
  verify(judge: Judge, x: Operator, a: Operator): void;
}

function evaluate(
  job: Job,
  f: PrincipalFunction,
  route: 'ofHermitian' | 'ofGeneral',
  a: Dense,
): Dense {
  const principal = new Principal(job, f.noun, normalizeIfExtreme(a));
  const x = f[route](principal, a);
  f.scaleBack(x, principal.exponent);
  return x;
}

/**
 * f(A) from f(D⁻¹ A D), if that matrix is much smaller. Beside the huge entries of a badly scaled
 * matrix, every eigenvalue would pass for a rounding error. Scaling back can magnify errors, so
 * the result is tested.
 */
function evaluateBalanced(job: Job, f: PrincipalFunction, a: Dense): Dense | undefined {
  const [balanced, factors, output] = [job.copyOf(a), job.realVector(a.rows), outputOf(job)];
  job.step('gebal', 'S', a.rows, balanced, job.integers(1), job.integers(1), factors);
  if (maxNorm(balanced) > maxNorm(a) / WORTH_BALANCING) return undefined;
  const exponents = Int32Array.from(factors.data.subarray(0, a.rows), (x) =>
    Math.round(Math.log2(x)),
  );
  const inverse = exponents.map((exponent) => -exponent);
  const x = scaleLines(evaluate(job, f, 'ofGeneral', balanced), exponents, inverse);
  // The test itself may overflow, and give NaN.
  return f.backwardError(output, output.copyOf(a), x) <= roundingOf(job, a.rows, 1) ? x : undefined;
}

export const principalOperation = (f: PrincipalFunction): Operation<Dense> => ({
  name: f.name,
  options: ['complex', 'illConditioned', 'verify', 'info'],
  a: 'square',
  compute(job, a) {
    if (!job.admits({ a }) || a.rows === 0) return spoiled(outputOf(job).matrix(a.rows, a.rows));
    if (isHermitian(job, a)) return evaluate(job, f, 'ofHermitian', a);
    return evaluateBalanced(job, f, a) ?? evaluate(job, f, 'ofGeneral', a);
  },
  verify(general, result, a) {
    const judge = isComplex(result.precision) ? general.inComplex() : general;
    f.verify(judge, judge.matrix(result), judge.matrix(a));
  },
  stack: { results: ({ n }, { complex }) => [{ shape: [n, n], complex: complex || undefined }] },
});
