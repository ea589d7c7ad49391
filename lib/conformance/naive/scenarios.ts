// The data that a draft's operands are given, one scenario per case label.
import { EXCEPTIONAL, limitsOf } from '../limits';
import { DEGENERATE } from '../suite';
import type { Draft } from './draft';
import type { Operand, Position } from './operand';

export interface Scenario {
  label: string;
  appliesTo?(draft: Draft): boolean;
  /** Whether its dimensions may be 0. */
  empty?: boolean;
  /** As in a plan. */
  degenerate?: boolean;
  prepare(draft: Draft): void;
}

interface Filling {
  /** Small integers make an example easy to read; other values show rounding and never cancel. */
  integers?: boolean;
  /** The share of the entries that are 0. */
  zeros?: number;
  /** What lies wherever the routine must not read. */
  unread?: number;
}

export const FILLER = 99;

const SMALL_INTEGERS = [1, 2, 3, -1, -2];

const scalarsOf = (draft: Draft) => draft.operands.filter(({ role }) => role === 'scalar');
const arraysOf = (draft: Draft) => draft.operands.filter(({ role }) => role !== 'scalar');
const named = (draft: Draft, name: string) => scalarsOf(draft).find((each) => each.name === name);
const triangleOf = (draft: Draft) =>
  draft.operands.find(({ structure }) => structure === 'triangular' || structure === 'unit');

function fill(draft: Draft, { integers = false, zeros = 0, unread }: Filling): void {
  const { random, compact } = draft.plan;
  const draw = integers ? () => random.pick(SMALL_INTEGERS) : () => random.nearOne();
  const triangle = triangleOf(draft);
  for (const operand of draft.operands) {
    // The compact cases become the examples, in which a second NaN would mislead.
    operand.values.fill(unread ?? (compact ? FILLER : NaN));
    if (operand.header !== undefined) operand.values[0] = operand.header;
    if (operand.role === 'scalar') {
      // Libraries have paths of their own for factors that are 1 or real.
      if (random.chance(0.3)) operand.plant(0, 0, 1);
      else operand.plant(0, 0, draw(), random.chance(0.2) ? 0 : draw());
      continue;
    }
    // A dominant diagonal keeps a solve well conditioned.
    const offDiagonal = operand === triangle && operand.rows > 4 ? 0.25 / operand.rows : 1;
    // A library may take another path unless a Hermitian diagonal is stored as real.
    const realDiagonal =
      operand.structure === 'hermitian' && operand.parts > 1 && random.chance(0.5);
    operand.forEachStored((i, j, index) => {
      if (realDiagonal && i === j) operand.values[index + 1] = 0;
      const pivot = operand === triangle && i === j;
      const scale = pivot ? 1 : offDiagonal;
      if (zeros > 0 && !pivot && random.chance(zeros)) operand.plant(i, j, 0);
      else operand.plant(i, j, scale * draw(), operand.parts > 1 ? scale * draw() : 0);
    });
  }
}

/** A stored entry, often at an edge, or undefined when none turns up. */
function anyEntry(draft: Draft, operand: Operand): Position | undefined {
  const { random } = draft.plan;
  const line = (count: number) =>
    random.chance(0.3) ? random.pick([0, count - 1]) : random.integer(0, count - 1);
  for (let tries = 0; tries < 100 && operand.rows * operand.cols > 0; tries++) {
    const [i, j] = [line(operand.rows), line(operand.cols)];
    if (operand.stores(i, j)) return [i, j];
  }
  return undefined;
}

function plantAt(draft: Draft, operand: Operand, [i, j]: Position, re: number, im = 0): void {
  operand.plant(i, j, re, im);
  for (const { landmarks } of draft.operands) {
    landmarks.push([i, j], [j, i], [i + 1, j - 1], [j - 1, i + 1]);
  }
}

function plantException(draft: Draft, candidates: Operand[]): void {
  const { random } = draft.plan;
  const operand = random.pick(candidates);
  const position = anyEntry(draft, operand);
  if (!position) return;
  const [value, other] = [random.pick(EXCEPTIONAL), random.pick([0, 1])];
  if (operand.partsAt(...position) > 1 && random.chance(0.5)) {
    plantAt(draft, operand, position, other, value);
  } else {
    plantAt(draft, operand, position, value, other);
  }
}

function plantFinite(draft: Draft, operand: Operand, magnitude: number, position?: Position): void {
  const { random } = draft.plan;
  position ??= anyEntry(draft, operand);
  if (!position) return;
  plantAt(draft, operand, position, magnitude * random.nearOne(), magnitude * random.nearOne());
}

function fillStored(operand: Operand, value: number): void {
  operand.forEachStored((i, j) => operand.plant(i, j, value, value));
}

function anyPivot(draft: Draft): Position {
  const i = draft.plan.random.integer(0, (triangleOf(draft) as Operand).rows - 1);
  return [i, i];
}

function scaleRightHandSide({ operands }: Draft, factor: number): void {
  const b = operands[operands.length - 1];
  b.forEachStored((i, j) => b.plant(i, j, factor * b.get(i, j).re, factor * b.get(i, j).im));
}

/** A scenario for the routines that read the diagonal of a triangular matrix. */
function onDiagonal(label: string, prepare: (draft: Draft, a: Operand) => void): Scenario {
  return {
    label,
    appliesTo: (draft) => triangleOf(draft) !== undefined,
    prepare(draft) {
      const a = triangleOf(draft) as Operand;
      if (a.structure === 'unit') fill(draft, { zeros: 0.5 });
      else prepare(draft, a);
    },
  };
}

export const FINITE: Scenario = {
  label: 'finite data',
  empty: true,
  prepare(draft) {
    const { random } = draft.plan;
    fill(draft, { zeros: random.pick([0, 0, 0.3]), unread: FILLER });
    for (const scalar of scalarsOf(draft)) if (random.chance(0.1)) scalar.plant(0, 0, 0);
  },
};

export const UNREAD_ENTRIES: Scenario = {
  label: 'unread entries',
  empty: true,
  prepare: (draft) => fill(draft, { unread: draft.plan.random.pick([NaN, NaN, Infinity]) }),
};

export const ZERO_ALPHA: Scenario = {
  label: 'alpha = 0',
  appliesTo: (draft) => named(draft, 'alpha') !== undefined,
  prepare(draft) {
    const { random } = draft.plan;
    fill(draft, { integers: true });
    named(draft, 'alpha')?.plant(0, 0, random.pick([0, 0, -0]));
    if (random.chance(0.2)) named(draft, 'beta')?.plant(0, 0, 0);
    const outputs = draft.operands.filter(({ written }) => written);
    for (const array of arraysOf(draft)) {
      if (!array.written) fillStored(array, random.pick(EXCEPTIONAL));
    }
    if (random.chance(0.5)) plantException(draft, outputs);
  },
};

export const ZERO_BETA: Scenario = {
  label: 'beta = 0',
  appliesTo: (draft) => named(draft, 'beta') !== undefined,
  empty: true,
  prepare(draft) {
    const { random } = draft.plan;
    fill(draft, { integers: true });
    named(draft, 'beta')?.plant(0, 0, random.pick([0, 0, -0]));
    for (const array of arraysOf(draft)) {
      if (array.written) fillStored(array, random.pick(EXCEPTIONAL));
    }
  },
};

export const AMONG_ZEROS: Scenario = {
  label: 'among zeros',
  prepare(draft) {
    const { random } = draft.plan;
    fill(draft, { integers: true, zeros: random.pick([0.5, 0.8, 1]) });
    // Unlike alpha and beta, these hide nothing when they are 0.
    for (const name of ['factor', 'c', 's']) {
      if (random.chance(0.4)) named(draft, name)?.plant(0, 0, 0);
    }
    plantException(draft, arraysOf(draft));
  },
};

export const AMONG_NONZEROS: Scenario = {
  label: 'among nonzeros',
  prepare(draft) {
    fill(draft, { integers: true });
    for (let left = draft.plan.random.pick([1, 1, 2]); left > 0; left--) {
      plantException(draft, arraysOf(draft));
    }
  },
};

/** Kept apart, since many libraries differ from Netlib here even on finite data. */
export function withDegenerateIncrements(scenario: Scenario): Scenario {
  return {
    ...scenario,
    label: DEGENERATE,
    degenerate: true,
    appliesTo: ({ operands }) => operands.every(({ role }) => role !== 'matrix'),
  };
}

export const IN_A_SCALAR: Scenario = {
  label: 'in a scalar',
  appliesTo: (draft) => scalarsOf(draft).length > 0,
  prepare(draft) {
    fill(draft, { integers: true, zeros: draft.plan.random.pick([0.5, 1]) });
    plantException(draft, scalarsOf(draft));
  },
};

/** Two huge values, which overflow in any order of evaluation if they meet, and else in none. */
export const OVERFLOW: Scenario = {
  label: 'overflow inside',
  prepare(draft) {
    const { random, precision } = draft.plan;
    const { huge } = limitsOf(precision);
    const zeros = random.pick([0, 0.5]);
    fill(draft, { zeros });
    // With a zero in the data, huge·huge·0 would depend on which product comes first.
    const candidates = zeros > 0 ? arraysOf(draft) : draft.operands;
    plantFinite(draft, random.pick(candidates), huge);
    plantFinite(draft, random.pick(arraysOf(draft)), huge);
  },
};

export const EXTREME_PIVOT = onDiagonal('zero or infinite pivot', (draft, a) => {
  const { random } = draft.plan;
  fill(draft, { integers: true, zeros: random.pick([0, 0.5, 1]) });
  plantAt(draft, a, anyPivot(draft), random.pick([0, 0, Infinity, -Infinity]));
});

/** A quotient overflows, and the infinity then meets zeros. */
export const TINY_PIVOT = onDiagonal('tiny pivot', (draft, a) => {
  const { huge } = limitsOf(draft.plan.precision);
  fill(draft, { zeros: 0.4 });
  scaleRightHandSide(draft, huge);
  plantFinite(draft, a, 1 / huge, anyPivot(draft));
});

/** The reciprocal of the pivot overflows, although no quotient does. */
export const SUBNORMAL_PIVOT = onDiagonal('subnormal pivot', (draft, a) => {
  const { leastNormal } = limitsOf(draft.plan.precision);
  fill(draft, {});
  scaleRightHandSide(draft, 2 ** -30);
  plantAt(draft, a, anyPivot(draft), leastNormal / 16);
});

/** A careless complex division by this pivot overflows, although the quotient is far from it. */
export const HUGE_PIVOT = onDiagonal('huge pivot', (draft, a) => {
  const { largest, huge } = limitsOf(draft.plan.precision);
  fill(draft, {});
  scaleRightHandSide(draft, huge);
  plantFinite(draft, a, 0.66 * largest, anyPivot(draft));
});
