// One climb: from a structured matrix, by random moves, towards a larger error or more sweeps. Its seed
// decides everything, so it can be repeated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KINDS } from '../decompositions/kinds';
import { STRUCTURES } from '../decompositions/structures';
import { root } from '../support/child';
import { createRandom } from '../support/random';
import { MOVES } from './moves';
import { assess, conform, formatOf, mapParts } from './problem';

const STARTS = Object.entries({ ...KINDS, ...STRUCTURES });

/** Every whole number that tuning.h has for the decompositions, with its two neighbours. */
function ordersRoundCutOffs() {
  const text = readFileSync(join(root, 'native/kernels/tuning.h'), 'utf8');
  const code = text.slice(0, text.indexOf('namespace level1')).replaceAll(/\/\/.*/g, '');
  const cutOffs = code.match(/(?<![\w.])\d+(?![\w.])/g).map(Number);
  return [...new Set(cutOffs.flatMap((n) => [n - 1, n, n + 1]))].filter((n) => n > 0);
}

const ORDERS = ordersRoundCutOffs();

function drawShape(random, { takes, mostOrder }, limit) {
  // Each tier gets a like share of the time.
  const tier = random.pick([...Array(24).fill(6), ...Array(6).fill(17), 52, 52, Infinity]);
  const orders = ORDERS.filter((n) => n <= Math.min(tier, mostOrder, limit));
  const rows = random.pick(orders);
  return [rows, takes === 'any' && random.below(2) === 0 ? random.pick(orders) : rows];
}

/** About the same time goes to each climb, but even the largest takes a few steps. */
const stepsAt = (order) => Math.ceil(3 + 4e5 / (1000 + 20 * order ** 2 + order ** 3));

const isFault = ({ error, sweeps }) => error > 1 || sweeps > 1;

/** Drops the entries and the digits that a fault does not need. */
function simplify(a, stillFails) {
  const shorten = (x) => Number(x.toPrecision(2));
  for (const change of a.re.length <= 64 ? [() => 0, shorten] : []) {
    for (let k = 0; k < a.re.length; k++) {
      const simpler = mapParts(a, (x, i, j) => (i + j * a.rows === k ? change(x) : x));
      if (stillFails(simpler)) a = simpler;
    }
  }
  return a;
}

/** Gives how many problems were tried, and the fault that ended the climb, if one did. */
export function climb(seed, { targets, precisions, mostOrder }) {
  const random = createRandom(seed);
  const [name, format] = [random.pick(Object.keys(targets)), formatOf(random.pick(precisions))];
  const [target, c] = [targets[name], { ...format, random }];
  const [start, make] = random.pick(STARTS);
  const [rows, cols] = drawShape(random, target, mostOrder);
  const aim = random.pick(['error', 'error', 'sweeps']);
  const fit = (a) => conform(format, target.takes, a);
  const judge = (a) => assess(target, format, seed, a);

  let best = fit(make(c, rows, cols));
  let height = judge(best);
  let tried = 1;
  for (; tried < stepsAt(Math.max(rows, cols)) * target.effort && !isFault(height); tried++) {
    let next = best;
    for (let moves = 1 + random.below(3); moves > 0; moves--) next = random.pick(MOVES)(c, next);
    next = fit(next);
    const outcome = judge(next);
    // A step a little downhill is taken too, or rounding errors would hold the climb at its first peak.
    const floor = height[aim] * (1 - Math.abs(random.signed()) ** 8);
    if (outcome && (isFault(outcome) || outcome[aim] >= floor)) [best, height] = [next, outcome];
  }
  if (!isFault(height)) return { tried };

  const stillFails = (a) => {
    const outcome = judge(fit(a));
    if (height.error <= 1) return outcome?.sweeps > 1;
    return (
      outcome?.measure === height.measure &&
      outcome.error > Math.max(1, Math.min(height.error, 1e9) / 2)
    );
  };
  const a = fit(simplify(best, stillFails));
  const { measure, error, sweeps } = judge(a);
  const byRows = (part) =>
    Array.from({ length: rows }, (_, i) =>
      Array.from({ length: cols }, (_, j) => part[i + j * rows]),
    );
  const fault = {
    target: name,
    precision: format.precision,
    measure: error > 1 ? measure : 'sweeps',
    excess: String(error > 1 ? error : sweeps),
    start,
    re: byRows(a.re),
    im: a.im.some((x) => x !== 0) ? byRows(a.im) : undefined,
  };
  return { tried, fault };
}
