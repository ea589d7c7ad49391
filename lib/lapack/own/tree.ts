// What lets a driver read as its algorithm: a body is wrapped in the protocol, so that calling
// another routine is a plain function call.
import type { Family } from '../../generated/calls';
import { markScratch, returnScratch } from '../../matrix/scratch';
import { checkContents, NO_ENTRIES } from '../call/arguments';
import { Call, placesOf } from '../call/call';
import { isFloating, routineFor, type Routine } from '../call/description';
import { guarded } from '../call/guards';
import type { Implementation } from '../call/implementation';
import { Place } from '../call/place';
import { runStep } from '../call/step';
import { Frame, type Arguments, type Integers } from './frame';
import { Fused } from './fused';
import { withResidentOperands } from './stay';

/** Gives the legacy INFO. */
export type Body<F extends Family> = (frame: Frame, ...args: Arguments<F>) => number;

/** Called with the caller's frame, it makes an inner call. As an Implementation, an outermost one. */
export type Tree<F extends Family> = Body<F> & Implementation;

/** A user's arguments as a body takes them. */
function bodyArguments({ routine, values, places }: Call, given: readonly unknown[]): unknown[] {
  const args: unknown[] = [];
  let operand = 0;
  for (const argument of routine.passed) {
    const { index } = argument;
    const place = argument.kind !== 'select' && isFloating(argument.type) && places[operand++];
    if (argument.kind === 'array') {
      const data = given[index] ?? NO_ENTRIES;
      args.push(argument.used(values) ? place || { data, offset: 0 } : null);
    } else if (argument.kind === 'select' || !argument.least) {
      args.push(values[index]);
    }
  }
  return args;
}

/** A body's arguments without their leading dimensions, at the indices that they have with them. */
function spread({ passed }: Routine, args: readonly unknown[]): unknown[] {
  let next = 0;
  return passed.map((argument) =>
    argument.kind === 'scalar' && argument.least
      ? ((args[next - 1] as Place | null)?.ld ?? 1)
      : args[next++],
  );
}

function innerCall(frame: Frame, family: Family, args: readonly unknown[]): Call {
  const { call: caller, manner } = frame;
  const routine = routineFor(family, frame.precision);
  const given = spread(routine, args);
  const values = given.map((value) =>
    value instanceof Place ? value.data : (value ?? NO_ENTRIES),
  );
  const site = caller.routine.siteOf(manner.site ?? routine.signature.family, manner.part);
  const call = new Call(routine, values, caller, site);
  call.places = placesOf(routine, values).map((place, i) => {
    const value = given[routine.operands[i].argument.index];
    return value instanceof Place ? value : place;
  });
  return call;
}

/** The integers that a routine sets, such as a count, each with its index among the arguments. */
function countsOf({ routine }: Call, args: readonly unknown[]) {
  const given = routine.hasIntegerOutputs ? spread(routine, args) : [];
  return routine.arrays
    .filter(({ argument, settable }) => settable && argument.intent === 'out')
    .map(({ argument: { index } }) => ({ index, count: given[index] as Integers }));
}

function asImplementation<F extends Family>(
  body: Body<F>,
  inner: Body<F>,
  execute: (call: Call, args: Arguments<F>) => unknown,
): Tree<F> {
  function run(call: Call, given: readonly unknown[]): undefined {
    checkContents(call.routine, call.values);
    const mark = markScratch();
    try {
      const args = bodyArguments(call, given) as Arguments<F>;
      withResidentOperands(call, () => execute(call, args));
    } finally {
      returnScratch(mark);
    }
  }
  function record(call: Call): void {
    call.places = placesOf(call.routine, call.values);
    body(new Frame(call), ...(bodyArguments(call, call.values) as Arguments<F>));
  }
  return Object.assign(inner, { run, record });
}

/**
 * For the routines in which an Inf or NaN never goes away, and which therefore need no guards.
 * Passing one a Place as it came, not a block made by `at`, hands on what is known of the whole
 * operand and spares a scan.
 */
export function plainTree<F extends Family>(family: F, body: Body<F>): Tree<F> {
  function execute(call: Call, args: Arguments<F>): number {
    call.finish(call.begin() ? body(new Frame(call), ...args) : 0);
    return call.outcome;
  }
  const inner: Body<F> = (frame, ...args) =>
    frame.observed ? execute(innerCall(frame, family, args), args) : body(frame, ...args);
  return asImplementation<F>(body, inner, execute);
}

const fusedForms = new Map<Routine, Fused>();

/**
 * Tries a plain tree as a plan, even though inner calls are observed. If that succeeds, none of them
 * would have had anything to say.
 */
export function succeedsFused<F extends Family>(
  { precision }: Frame,
  family: F,
  driver: Tree<F>,
  args: Arguments<F>,
): boolean {
  const routine = routineFor(family, precision);
  if (!fusedForms.has(routine)) fusedForms.set(routine, new Fused(routine, driver));
  const given = spread(routine, args);
  const planned = fusedForms.get(routine)?.planFor(given);
  if (!planned) return false;
  planned.plan.begin();
  for (const [i, { index, elementBytes }] of planned.arrays.entries()) {
    const { data, offset } = given[index] as Place | Integers;
    planned.plan.passItem(i, data, offset * elementBytes);
  }
  return planned.plan.runOnce();
}

/** Unwinds the calls above an inner problem that an Inf or NaN has made ill-posed. */
class Abandoned extends Error {}

/** Runs a body under the guards. Returns whether the calls above it can go on. */
function runGuarded(call: Call, args: readonly unknown[], work: () => number): boolean {
  const { values } = call;
  const counts = countsOf(call, args);
  for (const { index, count } of counts) values[index] = count.data[count.offset] = 0;
  const ending = guarded(call, () => {
    try {
      const info = work();
      for (const { index, count } of counts) values[index] = count.data[count.offset];
      return info;
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  });
  return ending === 'done' || ending === 'backstop';
}

/**
 * The body also runs when the problem is empty. An inner call that nobody could observe is just the
 * body, in its caller's frame.
 */
export function tree<F extends Family>(family: F, body: Body<F>): Tree<F> {
  const execute = (call: Call, args: Arguments<F>) =>
    runGuarded(call, args, () => body(new Frame(call), ...args));

  function inner(frame: Frame, ...given: Arguments<F>): number {
    if (!frame.observed && !frame.manner.doubted) return body(frame, ...given);
    // The callee reads other parts of its arrays than the caller, so nothing known of them holds.
    const args = given.map((arg) => (arg instanceof Place ? arg.at(0, 0) : arg)) as Arguments<F>;
    const call = innerCall(frame, family, args);
    if (!execute(call, args)) throw new Abandoned();
    return call.outcome;
  }
  return asImplementation<F>(body, inner, execute);
}

/** A routine that the kernels do in one call. */
export function leaf<F extends Family>(family: F): Tree<F> {
  return tree(family, (frame, ...args) => runStep<Family>(frame.precision, family, args));
}
