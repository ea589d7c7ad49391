// What a bundle must be able to do, wherever it runs.
import * as ec from 'blas-ec/portable';
import { dgemm } from 'blas-ec/portable/blas';
import { dgesv_ec } from 'blas-ec/portable/lapack';

function messageOf(task) {
  try {
    return task();
  } catch (error) {
    return error instanceof ec.NonFiniteError && error.message;
  }
}

export async function check() {
  await ec.init();
  const [a, c] = [Float64Array.of(1, 2, 3, 4), new Float64Array(4)];
  dgemm('N', 'N', 2, 2, 2, 1, a, 2, a, 2, 0, c, 2);

  // The entry points share their contexts.
  const { onReport, reports } = ec.createCollector();
  const context = ec.createContext({ onReport });
  dgesv_ec(1, 1, Float64Array.of(NaN), 1, new Int32Array(1), a, 1, [1, 2], null, context);

  const data = new Float64Array(120 * 120).map((_, k) => ((k * k) % 1009) / 1009 - 0.5);
  return {
    engine: ec.getEngine(),
    product: [...c],
    reports: reports.map(({ info }) => info),
    values: [...ec.svd({ data, shape: [120, 120] }, { verify: true }).s.data],
    overflow: messageOf(() => ec.solve(ec.parseMatrix('1,1e308\n-1,1e308'), [1, 1])),
  };
}
