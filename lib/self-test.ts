// The program that tries an addon on its first load: see backend/self-test.ts. Its last line is the verdict.
import { PASSED } from './backend/self-test';
import type * as Blas from './generated/blas';
import type * as Library from './index';

function expect(holds: boolean, claim: string): void {
  if (!holds) throw new Error(`${claim} is wrong`);
}

function errorOf(task: () => unknown): string | undefined {
  try {
    task();
  } catch (error) {
    return (error as Error).name;
  }
  return undefined;
}

/** Each answer is tested against its problem. The order is large enough for a second thread. */
function decompose(library: typeof Library): void {
  const order = 100;
  const options = { verify: true };
  for (const Type of [Float32Array, Float64Array]) {
    for (const complex of [false, true]) {
      const data = new Type(order * order * (complex ? 2 : 1)).map((_, k) => Math.sin(k * k));
      const a = { data, shape: [order, order] as const, complex };
      library.solve(a, a, { ...options, illConditioned: 'ignore' });
      library.qr(a, options);
    }
  }
  const small = {
    data: new Float64Array(900).map((_, k) => Math.cos(k * k)),
    shape: [30, 30] as const,
  };
  library.svd(small, options);
  library.eig(small, options);
}

/** The test of an answer runs on the same kernels, so these have results that are known. */
function multiply({ dgemm }: typeof Blas): void {
  const c = new Float64Array(4);
  const product = (b: Float64Array) =>
    dgemm('N', 'N', 2, 2, 2, 1, Float64Array.of(1, 0, 2, 3), 2, b, 2, 0, c, 2);
  product(Float64Array.of(4, 5, NaN, 6));
  expect(c.join() === '14,15,NaN,NaN', 'a product with a NaN');
  // This unwinds a C++ exception.
  expect(errorOf(() => product(new Float64Array(3))) === 'RangeError', 'the check of a length');
}

async function main(): Promise<string> {
  multiply(await import('./generated/blas.js'));
  decompose(await import('./index.js'));
  return PASSED;
}

void main()
  .catch((error: Error) => (error.cause as Error | undefined)?.message ?? error.message)
  .then((verdict) => process.stdout.write(`\n${verdict.replaceAll('\n', ' ')}\n`));
