// Runs an area's solvers on every kind of matrix, in a process of its own since an iteration could hang.
// Usage: tsx judge.ts PRECISION AREA SEED SIZES SCALES, as in: d SVD 1 5x3,40x40 all
// Prints the worst error of each solver and measure, in units of n ε, with the case that gave it.
import { createRandom } from '../support/random';
import { AREAS } from './areas';
import { KINDS } from './kinds';
import { Bench, fittingErrors } from './solvers';

const [precision, area, seed, sizes, scales] = process.argv.slice(2);
const { takes, solvers } = AREAS[area];
const single = 'sc'.includes(precision);
const [eps, least, most] = single ? [2 ** -23, -149, 127] : [2 ** -52, -1074, 1023];
const random = createRandom(seed);
const worst = {};

function record(key, error, where) {
  if (!(error <= (worst[key]?.error ?? -1)))
    worst[key] = { error: error <= Infinity ? error : Infinity, where };
}

function exponentsFor(a) {
  if (scales !== 'all') return [0];
  // The largest at which ‖A‖, and so every result, can be represented.
  const top = most - Math.max(0, Math.ceil(Math.log2(a.norm())));
  return [
    0,
    top,
    least + 12,
    least + 40,
    random.pick([most >> 1, least >> 1]),
    least + random.below(top - least),
  ];
}

function tryAll(given, label) {
  for (const exponent of exponentsFor(given)) {
    const c = {
      precision,
      eps,
      complex: 'cz'.includes(precision),
      random,
      noise: 2 ** (least - exponent),
    };
    const bench = new Bench(c, exponent);
    const a = bench.rounded(given);
    const where = `${label}, ${a.rows} × ${a.cols}, times 2^${exponent}`;
    const order = Math.max(a.rows, a.cols);
    for (const [name, solve] of Object.entries(solvers)) {
      try {
        for (const [measure, error] of Object.entries(solve(bench, a))) {
          const unit = order * bench.unitOf(measure, a.norm());
          record(`${name} ${measure}`, error === 0 ? 0 : error / unit, where);
        }
      } catch (error) {
        record(`${name} failure`, Infinity, `${where}: ${error.message}`);
      }
    }
  }
}

/** These problems are well conditioned, so at scales that lose no digits their answers are exact. */
function tryFitting(m, n) {
  const c = { precision, eps, complex: 'cz'.includes(precision), random };
  const full = Math.min(m, n);
  for (const exponent of scales === 'all' ? [0, most - 8, least + 70] : [0]) {
    for (const rank of new Set([full, Math.ceil(full / 2), 1])) {
      const where = `${m} × ${n} of rank ${rank}, times 2^${exponent}`;
      for (const [name, error] of fittingErrors(new Bench(c, exponent), m, n, rank)) {
        record(`${name} shortest solution`, error / (Math.max(m, n) * eps), where);
      }
    }
  }
}

for (const [m, n] of sizes.split(',').map((size) => size.split('x').map(Number))) {
  if (area === 'least squares') tryFitting(m, n);
  if (takes !== 'any' && m !== n) continue;
  for (const [label, make] of Object.entries(KINDS)) {
    const a = make({ eps, complex: 'cz'.includes(precision), random }, m, n);
    tryAll(takes === 'hermitian' ? a.plus(a.adjoint()).scaled(0.5) : a, label);
  }
}
// JSON has no Infinity.
console.log(JSON.stringify(worst, (_, value) => (value === Infinity ? Number.MAX_VALUE : value)));
