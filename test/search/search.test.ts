// A short search with a fixed seed, and proof that a search can find a fault.
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { byTier } from '../support/tiers';
import { climb } from './climb';
import { TARGETS } from './targets';

function search(...args) {
  const { status, stdout, stderr } = runNode(['--import', 'tsx', 'test/search/main.ts', ...args]);
  const lines = stdout.trim().split('\n');
  expect(stderr).toBe('');
  return { status, tally: JSON.parse(lines.pop()), faults: lines.map((line) => JSON.parse(line)) };
}

describe('the search', () => {
  it('finds nothing in a short run', () => {
    const [climbs, mostOrder] = byTier([10, 9], [150, 110]);
    const settings = [`--climbs=${climbs}`, `--most-order=${mostOrder}`];
    const { status, tally, faults } = search('--seed=1', '--seconds=Infinity', ...settings);
    expect({ status, faults }).toEqual({ status: 0, faults: [] });
    expect(tally.problems).toBeGreaterThan(20 * climbs);
  });

  it('climbs to a fault that no start has, and drops what the fault does not need', () => {
    // An error that grows as the first entry shrinks, and is too large only below 2^-500.
    const solve = ({ c, exact }) => ({
      length: (c.eps * exact.rows * -Math.log2(Math.abs(exact.re[0]) || 1)) / 500,
    });
    const targets = { flawed: { ...TARGETS.geev, solve, bound: 1 } };
    const { tried, fault } = climb('2', { targets, precisions: ['d'], mostOrder: 3 });
    const [first, ...others] = fault.re.flat();
    expect(tried).toBeGreaterThan(1);
    expect(Math.abs(first)).toBeLessThan(2 ** -500);
    expect(others.filter((x) => x !== 0)).toEqual([]);
  });

  it('takes a climb that outlasts its limit for a fault', () => {
    const { status, faults } = search('--seed=1', '--climbs=1', '--climb-seconds=0');
    expect({ status, faults }).toEqual({
      status: 1,
      faults: [{ seed: '1', climb: 0, measure: 'out of time' }],
    });
  });
});
