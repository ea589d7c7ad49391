import { setMaxListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import { checkAgainst, parseBaseline } from '../conformance/baseline';
import { compare, type CompareOptions } from '../conformance/compare';
import { htmlReport } from '../conformance/report/page';
import { svgReport } from '../conformance/report/picture';
import { abridged, count, wrongIn } from '../conformance/report/tables';
import { markdownReport, printable, terminalReport } from '../conformance/report/text';
import type { Comparison, Tally, Uncompared } from '../conformance/results';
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

/** What `--fail-on` counts in a bare library, and what such a case does. */
const STANDARDS = new Map<string, [countIn: (tally: Tally) => number, verdict: string]>([
  ['wrong', [wrongIn, 'wrong by any standard']],
  ['any', [({ failed }) => failed, 'wrong, or departing from the proposal']],
]);

/** Gives a function that says whether some bare library falls short, and tells the user which. */
function judgeBy(failOn: string | undefined): (comparison: Comparison) => boolean {
  if (failOn === undefined) return () => false;
  const standard = STANDARDS.get(failOn);
  if (!standard) throw new UsageError(`--fail-on takes wrong or any, not '${printable(failOn)}'`);
  const [countIn, verdict] = standard;
  return ({ backends }) => {
    const failing = backends.filter(({ raw }) => countIn(raw) > 0);
    for (const { title, raw } of failing) {
      const names = raw.routines.filter(countIn).map(({ name }) => name);
      const cases = `${count(countIn(raw))} of its cases are ${verdict}`;
      warn(`${printable(title)} fails: ${cases}, in ${abridged(names, 8)}`);
    }
    return failing.length > 0;
  };
}

/** Those that fail are named first. */
function warnOfUncompared(uncompared: Uncompared[]): void {
  for (const title of new Set(uncompared.map(({ backend }) => backend))) {
    const own = uncompared.filter(({ backend }) => backend === title);
    const worstFirst = own.toSorted((a, b) => b.wrong - a.wrong || b.failed - a.failed);
    const names = abridged([...new Set(worstFirst.map(({ routine }) => routine))], 8);
    warn(`${printable(title)}: the baseline lacks cases of ${names}, so those were not compared`);
  }
}

const listed = (values: string[] = []) => values.flatMap((value) => value.split(','));

export const command = defineCommand({
  operands: '[BACKEND…]',
  arity: [0, Infinity],
  description: `Shows how each BLAS and LAPACK treats Inf, NaN and hard finite data, called bare and through blas-ec.
A BACKEND is a name, such as openblas, or a library's path; with none, all that are installed.
The exit status is 1 if a case fails through blas-ec or, with --baseline, if anything regressed.
A bare library's failures change it only with --fail-on.`,
  options: {
    routine: { value: 'NAME', multiple: true, help: 'only these routines, as in dgemm,trsm' },
    suite: {
      value: 'NAME',
      multiple: true,
      help: `only these of ${SUITES.map(({ name }) => name).join(', ')}`,
    },
    speed: { help: 'also measure throughput' },
    baseline: { value: 'FILE', help: 'fail on a regression against what --json gave earlier' },
    'fail-on': {
      value: 'KIND',
      help: 'also fail if a bare library is wrong by any standard (wrong), or fails any case (any)',
    },
    json: { help: 'print JSON instead of tables' },
    markdown: { value: 'FILE', help: 'write the tables in Markdown' },
    html: { value: 'FILE', help: 'write a page with a heat map and the failing cases' },
    svg: { value: 'FILE', help: 'write the heat map as a picture' },
  },
  async run(selectors, options) {
    const suites = selectSuites(listed(options.suite), listed(options.routine));
    const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
    const fallsShort = judgeBy(options['fail-on']);
    const onProgress = progressReporter();
    const comparison = await withCleanup((signal) =>
      compare({
        selectors,
        suites,
        speed: options.speed,
        // Otherwise a routine that passed by the luck of its stack would seem to have regressed.
        soilsStack: !baseline || baseline.soilsStack === true,
        signal,
        onProgress,
        onWarning: interject,
      }),
    );

    let compared = true;
    if (baseline) {
      const { regressions, uncompared, unmatched } = checkAgainst(comparison, baseline, suites);
      comparison.regressions = regressions;
      comparison.uncompared = uncompared;
      warnOfUncompared(uncompared);
      compared = unmatched.length < comparison.backends.length;
      if (unmatched.length > 0)
        warn(`the baseline has nothing on ${printable(unmatched.join(', '))}`);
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
    return fallsShort(comparison) || failed ? EXIT.reported : EXIT.clean;
  },
});
