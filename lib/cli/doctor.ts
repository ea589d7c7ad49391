import { choice } from '../backend/choice';
import { openLibrary, type Backend } from '../backend/library';
import { installHints, libraryPaths } from '../backend/locate';
import { getBackend } from '../backend/selection';
import { getSimdLevel, listSimdLevels } from '../backend/simd';
import { getNumThreads, threadSource, usableCores } from '../backend/threads';
import { solve } from '../linalg';
import { columns, defineCommand, EXIT, print } from './command';
import { describeBackend, OUTPUT_OPTIONS, printJson } from './display';
import { packageVersion } from './version';

const SETTINGS = ['ADDON', 'BACKEND', 'ENGINE', 'FLAGS', 'SELF_TEST', 'SIMD', 'THREADS'].map(
  (name) => `BLAS_EC_${name}`,
);

const OPTIONAL_VENDORS = ['openblas', 'netlib', 'blis', 'atlas'];

/** Gives the result, or else adds the error's message to a list. */
function attempt<Result>(failures: string[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    failures.push((error as Error).message);
    return undefined;
  }
}

function trySolve(): void {
  const x = solve({ data: [2, 1, 1, 3], shape: [2, 2] }, [3, 4]);
  if (x.every((value) => Math.abs(value - 1) < 1e-14)) return;
  throw new Error(`a 2×2 solve gave (${x.join(', ')}) for (1, 1); try BLAS_EC_BACKEND=builtin`);
}

function adviceOn(found: Backend[], chosen?: Backend): string[] {
  const advice = [];
  const withLapack = found.find(({ lapackPath }) => lapackPath);
  if (!chosen && process.env.BLAS_EC_BACKEND) {
    const names = new Set(found.map(({ name }) => name));
    advice.push(
      `Unset BLAS_EC_BACKEND, or set it to a library's path or to ${[...names].join(', ')}.`,
    );
  }
  if (!choice.engine.vendors) {
    const limit =
      "Only the addon has threads, and can load a vendor's library for the rest of LAPACK.";
    return [...advice, `${limit}\n${choice.failure ?? 'Unset BLAS_EC_ENGINE to use it.'}`];
  }
  if (!chosen?.lapackPath && !(withLapack && !chosen)) {
    const remedy = withLapack
      ? `set BLAS_EC_BACKEND=${withLapack.name}`
      : `get OpenBLAS; ${installHints.openblas}`;
    advice.push(
      `The BLAS, the main LAPACK drivers and the everyday functions are built in. For the rest of blas-ec/lapack: ${remedy}.`,
    );
  } else if (chosen && !chosen.watchable) {
    advice.push(
      "Calls inside this LAPACK cannot be watched, so at WHAT = 2 they show as unchecked. Debian's OpenBLAS and Netlib can be.",
    );
  }
  for (const name of OPTIONAL_VENDORS) {
    if (found.some((backend) => backend.name === name)) continue;
    advice.push(`${name} is not installed. It is optional; ${installHints[name]}`);
  }
  return advice;
}

function examine() {
  const problems: string[] = [];
  const unusable: string[] = [];
  const found = [...libraryPaths(), 'builtin'].flatMap(
    (selector) => attempt(unusable, () => openLibrary(selector).backend) ?? [],
  );
  const chosen = attempt(problems, getBackend);
  // A library that is given by its path may lie where no search looks.
  if (chosen && !found.some(({ path }) => path === chosen.path)) found.unshift(chosen);
  if (chosen) attempt(problems, trySolve);
  const set = SETTINGS.filter((name) => process.env[name]);
  return {
    version: packageVersion(),
    node: `${process.version} ${process.platform}-${process.arch}`,
    environment: Object.fromEntries(set.map((name) => [name, process.env[name]])),
    engine: { name: choice.engine.name, reason: choice.reason },
    simd: { chosen: getSimdLevel(), available: listSimdLevels() },
    threads: getNumThreads(),
    threadSource,
    cores: usableCores,
    chosen: chosen ?? null,
    found,
    unusable,
    problems,
    advice: adviceOn(found, chosen),
  };
}

function describeCallTree({ name, lapackPath, watchable }: Backend): string {
  if (name === 'builtin') return 'watched';
  if (!lapackPath) return 'no LAPACK';
  return watchable ? 'watched' : 'not watched';
}

function describe(facts: ReturnType<typeof examine>): string {
  const { chosen, simd, environment } = facts;
  const reason = environment.BLAS_EC_BACKEND ? 'named by BLAS_EC_BACKEND' : 'the best found';
  const overview = [
    ['blas-ec', `${facts.version} on Node.js ${facts.node}`],
    ['engine', `${facts.engine.name}, ${facts.engine.reason}`],
    ['back end', chosen ? `${describeBackend(chosen)}, ${reason}` : 'none'],
    ...(chosen?.path ? [['BLAS', chosen.path]] : []),
    ...(chosen?.lapackPath ? [['LAPACK', chosen.lapackPath]] : []),
    ...(chosen?.lapackPath ? [['call tree', describeCallTree(chosen)]] : []),
    ['SIMD', `${simd.chosen} (this processor has ${simd.available.join(', ')})`],
    ['threads', `${facts.threads} on ${facts.cores} cores, from ${facts.threadSource}`],
    ...Object.entries(environment).map(([name, value]) => [name, String(value)]),
  ];
  const libraries = facts.found.map((backend) => [
    backend === chosen ? '*' : '',
    describeBackend(backend),
    backend.kernel,
    `${backend.integerBits}-bit`,
    describeCallTree(backend),
    backend.path ?? '',
  ]);
  const list = (title: string, items: string[]) =>
    items.length > 0
      ? [`${title}\n${items.map((item) => `  - ${item.replaceAll('\n', '\n    ')}`).join('\n')}`]
      : [];
  return [
    columns(overview, ''),
    `Found\n${columns([['', 'library', 'kernel', 'integers', 'call tree', 'path'], ...libraries], '')}`,
    ...list('Found, but not usable', facts.unusable),
    ...list('Problems', facts.problems),
    ...list('Advice', facts.advice),
  ].join('\n\n');
}

export const command = defineCommand({
  operands: '',
  arity: [0, 0],
  description:
    'Says which engine runs, which libraries were found and chosen, and how to get what is missing.',
  options: { json: OUTPUT_OPTIONS.json },
  run(_, { json }) {
    const facts = examine();
    if (json) printJson(facts);
    else print(describe(facts));
    return facts.problems.length > 0 ? EXIT.reported : EXIT.clean;
  },
});
