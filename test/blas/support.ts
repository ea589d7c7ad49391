import { availableParallelism } from 'node:os';
import { expect, vi } from 'vitest';
import { runColumn } from '#lib/conformance/run/supervisor';
import { selectSuites } from '#lib/conformance/suites/index';

vi.setConfig({ maxConcurrency: availableParallelism(), testTimeout: 600_000 });

/** The named suites, cut down to the routines that `keep` accepts. */
export function suitesOf(names, keep = (routine) => routine.group !== 'LAPACK') {
  return selectSuites(names).map((suite) => ({ ...suite, routines: suite.routines.filter(keep) }));
}

/** Enough about each failure to see what went wrong and to repeat it. */
function failuresOf({ routines }) {
  return routines.flatMap(({ name, examples }) =>
    examples.map(({ fault, label, inputs, outputs }) => {
      const given = inputs.map((each) => `${each.name}=${each.rows.join(';')}`).join(' ');
      const { name: where, expected, actual } = outputs.find((each) => each.fault);
      return `${name} ${fault} (${label}): ${given}: ${where} is ${actual}, not ${expected}`;
    }),
  );
}

/** Runs the suites in child processes, and expects every routine to be there and to pass. */
export async function expectClean({ simd, suites, ...options }) {
  const column = await runColumn({
    subject: 'consistent',
    threads: 1,
    // Each configuration gets cases of its own, the same ones on every run.
    seed: `${options.label} ${options.subject} ${simd}`,
    env: simd && { BLAS_EC_SIMD: simd },
    suites,
    ...options,
  });
  expect(failuresOf(column)).toEqual([]);
  const asked = new Set(suites.flatMap(({ routines }) => routines.map(({ name }) => name)));
  expect(new Set(column.routines.map(({ name }) => name))).toEqual(asked);
  return column;
}
