// The child process that tests routines on the back end in BLAS_EC_BACKEND. See supervisor.ts.
import { appendFileSync, openSync, writeSync } from 'node:fs';
import { getBackend } from 'blas-ec';
import { setGuardPages } from 'blas-ec/testing';
import { bareRoutine } from '#lib/backend/bare';
import { vendorNameOf } from '#lib/lapack/vendor/linkage';
import { describeCall } from './call';
import { testArguments } from './illegal';
import { loadLapacke } from './lapacke';
import { testOrders } from './orders';
import { isOurs, loadRecipes } from './recipes';
import { testResults } from './results';
import { testScales } from './scales';
import { testStructures } from './structures';
import { testExceptions } from './sweep';

const SUITES = {
  results: testResults,
  exceptions: testExceptions,
  arguments: testArguments,
  scales: testScales,
  structures: testStructures,
  orders: testOrders,
};

const {
  pattern,
  suites = Object.keys(SUITES),
  effort,
  start,
  progressFile,
  eventsFile,
} = JSON.parse(process.argv[2]);
const progress = openSync(progressFile, 'w');
const emit = (event) => appendFileSync(eventsFile, `${JSON.stringify(event)}\n`);

const recipeFor = (backend, recipe) =>
  backend === 'builtin' ? { ...recipe, ...recipe.builtin } : recipe;

/** A failure in words, with the line of the recipe that it came through. */
function explain(error) {
  const line = /recipes\/([\w-]+\.ts:\d+)/.exec(error.stack)?.[1];
  return line ? `${error.message} (${line})` : error.message;
}

function runStep(step, { routine, recipe, topic, suite }, common) {
  const { name } = routine;
  // Written before each call, so that the supervisor can name the one that died.
  const announce = (what) => writeSync(progress, `${JSON.stringify({ step, topic, what })}\n`, 0);
  const tally = { topic, name, calls: 0, failures: [], notes: [] };
  const session = {
    ...common,
    note: (call, text) => tally.notes.push(`${describeCall(call)}: ${text}`),
    attempt(call, label, action) {
      const what = `${describeCall(call)}: ${label}`;
      announce(what);
      tally.calls++;
      try {
        action();
      } catch (error) {
        tally.failures.push(`${what}: ${explain(error)}`);
      }
      announce(`${name}: making inputs`);
    },
  };
  const began = performance.now();
  announce(`${name}: making inputs`);
  try {
    suite(routine, recipe, session);
  } catch (error) {
    tally.failures.push(`${name}: making inputs: ${explain(error)}`);
  }
  emit({ ...tally, milliseconds: performance.now() - began });
}

async function main() {
  const backend = process.env.BLAS_EC_BACKEND;
  const common = {
    backend,
    effort,
    referenceFor: loadLapacke(getBackend()),
    xerblaReturns: getBackend().name === 'openblas' && getBackend().integerBits === 32,
  };
  const wanted = new RegExp(`^(${pattern})$`);
  const steps = (await loadRecipes())
    .filter(
      ({ routine, recipe }) =>
        recipe &&
        (backend === 'builtin'
          ? isOurs(routine)
          : bareRoutine(backend, vendorNameOf(routine, getBackend()))),
    )
    .filter(({ routine: r, topic }) =>
      [r.name, r.signature.family, topic].some((n) => wanted.test(n)),
    )
    .flatMap((job) =>
      suites.map((name) => ({
        ...job,
        recipe: recipeFor(backend, job.recipe),
        suite: SUITES[name],
      })),
    );
  setGuardPages(true);
  for (let step = start; step < steps.length; step++) runStep(step, steps[step], common);
  emit({ finished: true });
}

void main();
