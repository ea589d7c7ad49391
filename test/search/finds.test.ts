// One matrix for each fault that the search has found, judged as the search judges it.
import { expect, it } from 'vitest';
import { Matrix } from '../lapack/harness/matrix';
import { assess, conform, formatOf } from './problem';
import { TARGETS } from './targets';

const e = 1.283904602925967e-13;

/** The target, the precision, and the real and perhaps the imaginary parts, by rows. */
const FINDS = {
  'oscillators that repel stall the shifts': [
    'stackedEig',
    'd',
    [
      [0, -1, 0, 0],
      [1, 0, e, 0],
      [0, e, 0, -1],
      [0, 0, 1, 0],
    ],
  ],
  'a discriminant is the least subnormal': [
    'gees',
    'z',
    [
      [0, 0, 5e-324],
      [0, 0, 0],
      [6.9e-77, 0, 0],
    ],
  ],
  'a discriminant underflows in single precision': [
    'gees',
    'c',
    [
      [0, 0, -3.6e-25],
      [1.2e-35, 4.7e-35, 0],
      [0, -8e-13, 0],
    ],
  ],
  'a block of subnormals does not split': [
    'dqds',
    'd',
    [
      [1, 0, 0],
      [0, 5e-324, 5e-324],
      [0, 0, 5e-324],
    ],
  ],
  'a subnormal length scales a large entry': [
    'stackedSvd',
    'd',
    [
      [4e-323, 0, 4.9e57],
      [0, 0, 8e-323],
      [2e-323, 0, 0],
    ],
  ],
  'a lopsided pair scales a vector to nothing': [
    'hseqr',
    'd',
    [
      [0, 1.4e293, 1e282],
      [-3.2e-32, 0, 0],
      [0, 0, 3.7e-22],
    ],
  ],
  'scaling back takes one entry of a pair to zero': [
    'hseqr',
    's',
    [
      [0, -1.7219e-41, 0, 0, -6.7728633e24],
      [4.2239341e-32, 4.6379095e-38, -3.7223128e-24, -1.3224309e-38, -3.7223128e-24],
      [0, 1.104737e-15, 0, 2.3509887e-38, -3.6977855e-32],
      [0, 0, 0.45926404, -6.16612e-40, 0],
      [0, 0, 0, 0.6412924, -6.16612e-40],
    ],
  ],
  'scaling back rounds one entry of a pair': [
    'hseqr',
    'd',
    [
      [-1.1e-320, 0, -1.1e-320],
      [1.8e-308, 0, 0],
      [0, -9.2e-309, 0],
    ],
  ],
};

it.each(Object.entries(FINDS))('is right where %s', (_, [name, precision, re, im]) => {
  const [target, format] = [TARGETS[name], formatOf(precision)];
  const a = Matrix.of(re.length, re[0].length, (i, j) => [re[i][j], im?.[i][j] ?? 0]);
  const { error, sweeps } = assess(target, format, 1, conform(format, target.takes, a));
  expect(error).toBeLessThan(1);
  expect(sweeps).toBeLessThan(1);
});
