// Builds fortran-ref and talks to its driver, in the formats that fortran-ref/driver.f90 describes.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { root } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';

const folder = join(root, 'build-fortran-ref');
const hasTools = ['gfortran', 'cmake'].every((tool) => !spawnSync(tool, ['--version']).error);

export function describeWithFortran(title, suite) {
  describeIf(hasTools, title, INSTALL, () => {
    beforeAll(() => {
      execFileSync('cmake', ['-S', join(root, 'fortran-ref'), '-B', folder]);
      execFileSync('cmake', ['--build', folder]);
    });
    suite();
  });
}

const array = (values) => `${values.length}\n${values.join(' ')}\n`;

function drive(cases) {
  const options = { input: cases.join(''), encoding: 'utf8', maxBuffer: 1 << 28, timeout: 100_000 };
  const lines = execFileSync(join(folder, 'fortran-ref'), options).trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}

export function runVectors(cases) {
  const texts = cases.map((c) => `${c.precision} vector\n${c.n} ${c.incx}\n${array(c.x)}`);
  return drive(texts).map(({ iamax, nrm2 }) => ({ iamax, nrm2: Number(nrm2[0]) }));
}

/** For each problem, the result of each of its runs. */
export function runProblems(problems) {
  const texts = problems.map((problem) => {
    const { precision, family, trans, m, n, nrhs, lda, ldb, a, ipiv, b, runs } = problem;
    const flags = runs.flatMap((run) => [...run.flags, ...(run.contextFlags ?? [0, 0])]);
    const header = `${precision} ${family}\n${[trans, m, n, nrhs, lda, ldb].join(' ')}\n`;
    return header + [a, ipiv, b, flags].map(array).join('');
  });
  const results = drive(texts)
    .map((result) => ({ ...result, b: result.b.map(Number) }))
    .values();
  return problems.map(({ runs }) => runs.map(() => results.next().value));
}
