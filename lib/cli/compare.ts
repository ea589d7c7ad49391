import { setMaxListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import { findRegressions, parseBaseline } from '../conformance/baseline';
import { compare, type CompareOptions } from '../conformance/compare';
import { htmlReport } from '../conformance/report/page';
import { svgReport } from '../conformance/report/picture';
import { markdownReport, printable, terminalReport } from '../conformance/report/text';
import type { Comparison } from '../conformance/results';
import { selectSuites, SUITES } from '../conformance/suites';
import { causeOf, writeAtomically } from '../formats/atomic';
import { defineCommand, EXIT, print, UsageError, warn } from './command';

const { stderr, stdout } = process;

function clearProgress(): void {
  if (stderr.isTTY) stderr.write('\r\x1b[K');
}

function interject(message: string): void {
  clearProgress();
  warn(message);
}

/** A terminal gets one line that changes, and a log one line for each tenth. */
function progressReporter(): CompareOptions['onProgress'] {
  let tenths = 0;
  return (done, doing) => {
    const line = `${`${Math.floor(100 * done)}%`.padStart(4)}  ${printable(doing)}`;
    if (stderr.isTTY) stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
    else if (Math.floor(10 * done) > tenths) stderr.write(`${line}\n`);
    tenths = Math.floor(10 * done);
  };
}

function readBaseline(path: string): Comparison {
  try {
    return parseBaseline(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new UsageError(`cannot use the baseline ${path}: ${causeOf(error)}`);
  }
}

/** However it ends, no child is left behind: one may be inside a call that never returns. */
async function withCleanup<T>(run: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      controller.abort();
      clearProgress();
      process.kill(process.pid, name);
    });
  }
  try {
    return await run(controller.signal);
  } finally {
    controller.abort();
    clearProgress();
  }
}

const listed = (values: string[] = []) => values.flatMap((value) => value.split(','));

export const command = defineCommand({
  operands: '[BACKEND…]',
  arity: [0, Infinity],
  description: `Shows how each BLAS and LAPACK treats Inf, NaN and hard finite data, called bare and through blas-ec.
A BACKEND is a name, such as openblas, or a library's path; with none, all that are installed.
The exit status is 1 if a case fails through blas-ec or, with --baseline, if anything regressed.`,
  options: {
    routine: { value: 'NAME', multiple: true, help: 'only these routines, as in dgemm,trsm' },
    suite: {
      value: 'NAME',
      multiple: true,
      help: `only these of ${SUITES.map(({ name }) => name).join(', ')}`,
    },
    speed: { help: 'also measure throughput' },
    baseline: { value: 'FILE', help: 'fail on a regression against what --json gave earlier' },
    json: { help: 'print JSON instead of tables' },
    markdown: { value: 'FILE', help: 'write the tables in Markdown' },
    html: { value: 'FILE', help: 'write a page with a heat map and the failing cases' },
    svg: { value: 'FILE', help: 'write the heat map as a picture' },
  },
  async run(selectors, options) {
    const suites = selectSuites(listed(options.suite), listed(options.routine));
    const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
    const onProgress = progressReporter();
    const comparison = await withCleanup((signal) =>
      compare({
        selectors,
        suites,
        speed: options.speed,
        signal,
        onProgress,
        onWarning: interject,
      }),
    );

    let compared = true;
    if (baseline) {
      const { regressions, unmatched } = findRegressions(comparison, baseline, suites);
      comparison.regressions = regressions;
      compared = unmatched.length < comparison.backends.length;
      if (unmatched.length > 0) warn(`the baseline has nothing on ${unmatched.join(', ')}`);
    }

    const width = stdout.columns || undefined;
    print(options.json ? JSON.stringify(comparison) : terminalReport(comparison, width));
    if (options.markdown) writeAtomically(options.markdown, markdownReport(comparison));
    if (options.html) writeAtomically(options.html, htmlReport(comparison));
    if (options.svg) writeAtomically(options.svg, svgReport(comparison));

    if (!compared) return EXIT.unusable;
    const failed = baseline
      ? comparison.regressions?.length
      : comparison.backends.some(({ consistent }) => consistent.failed > 0);
    return failed ? EXIT.reported : EXIT.clean;
  },
});
