// Plants a fault in every array of every routine that a driver reaches, and checks each ancestor's
// report. It runs as a child process, since a fault could hang a vendor. It prints the families
// that were hit, for each precision.
import assert from 'node:assert/strict';
import { createCollector, createContext } from 'blas-ec';
import { injectFault } from 'blas-ec/testing';
import { findRoutine } from '#lib/lapack/call/description';
import { definiteMatrix, PRECISIONS, randomMatrix } from '../drivers/dense';
import { createRandom } from '../support/random';

const [driver] = process.argv.slice(2);

/** Argument lists that between them reach the driver's children. Tiny entries bring in lascl. */
function problemsOf(precision) {
  const { Type, parts, subnormal } = precision;
  const random = createRandom(5);
  const general = (m, n, scale = 1) => [
    randomMatrix(precision, m, n, random).data.map((x) => x * scale),
    m + 2,
  ];
  const definite = (n, scale = 1) => [
    definiteMatrix(precision, n, random).data.map((x) => x * scale),
    n + 2,
  ];
  const reals = (n) => new Type(n);
  const square = (n) => [reals(n * n * parts), n];
  const tiny = subnormal * 2 ** 30;
  const values = (n) => (parts === 1 ? [reals(n), reals(n)] : [reals(2 * n)]);
  const shapes = [
    [12, 4, 1],
    [4, 12, 1],
    [5, 5, tiny],
  ];
  const ints = (n) => new Int32Array(n);
  const symmetric = () =>
    [
      ['V', 1],
      ['N', 1],
      ['V', tiny],
    ].map(([jobz, scale]) => [jobz, 'U', 6, ...definite(6, scale), reals(6)]);
  const singular = (jobs) =>
    ['A', 'N'].flatMap((job) =>
      shapes.map(([m, n, scale]) => [
        ...jobs(job),
        m,
        n,
        ...general(m, n, scale),
        reals(Math.min(m, n)),
        ...square(m),
        ...square(n),
      ]),
    );
  return {
    gesv: () => [5, 70].map((n) => [n, 2, ...general(n, n), ints(n), ...general(n, 2)]),
    posv: () => [5, 70].map((n) => ['L', n, 2, ...definite(n), ...general(n, 2)]),
    geev: () =>
      [
        [6, tiny],
        [6, 1],
        [80, 1],
      ].map(([n, scale]) => [
        'N',
        'V',
        n,
        ...general(n, n, scale),
        ...values(n),
        null,
        1,
        ...square(n),
      ]),
    syev: symmetric,
    syevd: symmetric,
    syevr: () => [
      ['V', 'I', 'L', 6, ...definite(6), 0, 0, 2, 4, 0, ints(1), reals(6), ...square(6), ints(12)],
    ],
    sygvd: () => [[1, 'V', 'L', 6, ...definite(6), ...definite(6), reals(6)]],
    gesvd: () => singular((job) => [job, job]),
    gesdd: () => singular((job) => [job]),
    gelsd: () =>
      shapes.map(([m, n, scale]) => [
        m,
        n,
        2,
        ...general(m, n, scale),
        ...general(Math.max(m, n), 2),
        reals(5),
        -1,
        ints(1),
      ]),
    gels: () =>
      shapes.map(([m, n, scale]) => [
        'N',
        m,
        n,
        2,
        ...general(m, n, scale),
        ...general(Math.max(m, n), 2),
      ]),
  }[driver]();
}

/** The routines that a routine's call sites can lead to, in its own precision or the real one. */
function descendantsOf(routine, found = new Set()) {
  const letters = new Set([routine.precision, routine.precisionOf('R')]);
  for (const { callee } of routine.signature.sites) {
    for (const child of [...letters].map((letter) => findRoutine(letter + callee))) {
      if (child && !found.has(child)) descendantsOf(child, found.add(child));
    }
  }
  return found;
}

const siteEntries = ({ routine, infoArray }, callee) =>
  findRoutine(routine).signature.sites.flatMap((site, i) =>
    site.callee === findRoutine(callee).signature.family ? [infoArray[6 + infoArray[4] + i]] : [],
  );

function checkAncestors(reports, target, operand, when, label) {
  // Everything before the fault was clean, so it is the origin of the driver's report.
  const { path, finding } = reports.at(-1).origin;
  assert.deepEqual(
    [path.at(-1), finding.argument, finding.when],
    [target.name, target.operands[operand].argument.name, when],
    label,
  );

  let next = 0;
  let callee;
  for (let depth = path.length; depth > 0; depth--) {
    next = reports.findIndex((report, i) => i >= next && report.path.length === depth);
    const report = reports[next];
    assert.deepEqual(report?.path, path.slice(0, depth), label);
    assert.notEqual(report.info, 0, label);
    if (callee) {
      const own = [...callee.infoArray.slice(6, 6 + callee.infoArray[4])];
      const [input, output] = [
        own.some((code) => code === 1 || code === 3),
        own.some((code) => code >= 2),
      ];
      const expected = 1 + (input ? 1 : 0) + (output ? 2 : 0);
      const entries = siteEntries(report, callee.routine);
      // A later call from the same site can only raise the entry.
      assert.ok(
        Math.max(...entries) >= expected,
        `${label}: ${report.routine} has ${entries}, not ${expected}`,
      );
    } else {
      assert.ok(report.infoArray[6 + operand] & (when === 'entry' ? 1 : 2), label);
      assert.ok(report.infoArray[6 + operand] > 0, label);
    }
    callee = report;
  }
}

function sweep(precision) {
  const family = precision.parts === 2 ? driver.replace(/^sy/, 'he') : driver;
  const run = (args) => {
    const collector = createCollector();
    const copies = args.map((arg) => (ArrayBuffer.isView(arg) ? arg.slice() : arg));
    precision.routine(`${family}_ec`)(...copies, [2, 3], null, createContext(collector));
    return collector.reports;
  };
  const hit = new Set();
  const problems = problemsOf(precision);
  for (const args of problems) assert.deepEqual(run(args), []);

  for (const target of descendantsOf(findRoutine(precision.letter + family))) {
    for (const [operand, { argument, input, output }] of target.operands.entries()) {
      if (argument.kind !== 'array') continue;
      for (const when of [input && 'entry', output && 'exit'].filter(Boolean)) {
        for (const [occurrence, value] of [
          [1, NaN],
          [2, Infinity],
        ]) {
          // The first problem that reaches the routine will do.
          problems.some((args) => {
            const options = {
              routine: target.name,
              when,
              occurrence,
              argument: argument.name,
              value,
            };
            const fault = injectFault(options);
            const reports = run(args);
            fault.remove();
            if (fault.state !== 'planted') return false;
            checkAncestors(reports, target, operand, when, JSON.stringify(options));
            return hit.add(target.signature.family);
          });
        }
      }
    }
  }
  return [...hit];
}

console.log(JSON.stringify(PRECISIONS.map(sweep)));
