// Aborts a long call of each function, and prints how much processor time the process then still
// took, by case. That shows a worker that runs on, whatever else the machine is doing.
// Usage: node aborting.mjs PATTERN MILLISECONDS…, each being the time that a call gets before its abort.
import { setTimeout as sleep } from 'node:timers/promises';
import * as later from 'blas-ec/promises';

const [pattern, ...delays] = process.argv.slice(2);
const n = 2500;

function filled(shape, entry) {
  const [rows, columns] = shape.slice(-2);
  const data = new Float64Array(shape.reduce((product, size) => product * size));
  for (let k = 0, state = 1; k < data.length; k++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    data[k] = entry(Math.floor(k / columns) % rows, k % columns, state / 2 ** 31);
  }
  return { data, shape };
}

const dominant = (i, j, x) => (i === j ? n : x);

/** The lower triangle of each stands for a definite matrix. */
const INPUTS = {
  dense: () => filled([n, n], dominant),
  triangular: () => filled([n, n], (i, j, x) => (i < j ? 0 : dominant(i, j, x))),
  bidiagonal: () => filled([n, n], (i, j, x) => [3 + x, x][i - j] ?? 0),
  stacked: () => filled([20_000, 17, 17], dominant),
  tiny: () => filled([1e7, 1, 1], dominant),
};

const lower = { triangle: 'lower' };
const unary = (name, options) => (a, given) => later[name](a, { ...given, ...options });
const binary = (name, options) => (a, given) => later[name](a, a, { ...given, ...options });
const each = (names, make) => names.split(' ').map((name) => [name, make(name)]);

function solveBanded(a, options) {
  const bands = filled([3, a.shape.at(-1)], (i) => [1, 4, 1][i]);
  return later.solveBanded(bands, a, { ...options, lower: 1 });
}

function solveRiccati(a, options) {
  const side = a.shape.at(-1);
  const one = filled([side, side], (i, j) => Number(i === j));
  return later.solveRiccati(a, one, one, one, options);
}

const eighTridiagonal = ({ data }, options) =>
  later.eighTridiagonal(data.subarray(0, 1e6), data.subarray(1, 1e6), {
    ...options,
    indices: [0, 19],
  });

const CALLS = Object.fromEntries([
  ...each('inv det slogdet lu qr pinv matrixRank nullSpace eig schur svd expm', unary),
  ...each('transpose diag trace toRows sqrtm logm polar', unary),
  ...each('solve solveTriangular lstsq matmul add qz solveLyapunov', binary),
  ...each('cholesky ldl eigh', (name) => unary(name, lower)),
  ...each('norm cond matrixPower scale', (name) => (a, options) => later[name](a, 2, options)),
  ['solveBanded', solveBanded],
  ['pivoted qr', unary('qr', { pivoting: true })],
  ['verified solve', binary('solve', { verify: true })],
  ['eigh of a pair', (a, options) => later.eigh(a, { ...options, ...lower, b: a })],
  ['eig of a pair', (a, options) => later.eig(a, { ...options, b: a })],
  ['solveSylvester', (a, options) => later.solveSylvester(a, a, a, options)],
  ['solveRiccati', solveRiccati],
  ['eighTridiagonal', eighTridiagonal],
  ['kron', (a, options) => later.kron(a, [[1, 2]], options)],
  ['eye', (_, options) => later.eye(2 * n, options)],
]);

const TAKES_NO_STACK = /^(lu|ldl|nullSpace|cond|diag|eye|eighTridiagonal)$/;

function millisecondsUsed() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Undefined if the call was over before its abort. */
async function timeAfterAbort(call, a, delay) {
  const controller = new AbortController();
  let isOver = false;
  const start = millisecondsUsed();
  const outcome = call(a, { signal: controller.signal, check: false }).then(
    () => (isOver = true),
    (reason) => {
      if (reason !== 'enough') throw reason;
    },
  );
  while (!isOver && millisecondsUsed() < start + delay) await sleep(5);
  if (isOver) return undefined;
  const aborted = millisecondsUsed();
  controller.abort('enough');
  await outcome;
  for (let before = aborted - 10; millisecondsUsed() > before + 2; await sleep(30)) {
    before = millisecondsUsed();
  }
  return Math.round(millisecondsUsed() - aborted);
}

await later.det([[1]]);
const times = {};
for (const [kind, make] of Object.entries(INPUTS)) {
  let a;
  for (const [name, call] of Object.entries(CALLS)) {
    const title = `${name}, ${kind}`;
    const isStack = kind === 'stacked' || kind === 'tiny';
    if (!new RegExp(pattern).test(title) || (isStack && TAKES_NO_STACK.test(name))) continue;
    for (const delay of delays) {
      const time = await timeAfterAbort(call, (a ??= make()), Number(delay));
      if (time === undefined) break;
      times[title] = Math.max(times[title] ?? 0, time);
    }
  }
}
console.log(JSON.stringify(times));
