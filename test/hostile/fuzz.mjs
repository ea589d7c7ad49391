// Calls every function of an entry point with seeded hostile arguments, and prints a tally as JSON.
// Usage: node test/hostile/fuzz.mjs ENTRY_POINT ROUNDS [SEED] [NAME_PATTERN]
// TRACE=1 shows each call before it is made. ORDER bounds the sizes of LAPACK's matrices.
// OVERLAP=1 spoils a call only by passing one array for two arguments, for each pair in turn.
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { getBackend } from 'blas-ec';
import { setGuardPages } from '#lib/lapack/vendor/vendor-call';
import { isDocumented } from './errors.mjs';
import { argumentsFor } from './recipes.mjs';
import { below, filled, hasStrayWrite, hostile, pick, seed } from './values.mjs';

const [entryPoint, rounds, first = 1, pattern = ''] = process.argv.slice(2);

// These print, or take paths; the readers have a fuzz test of their own.
const LEFT_OUT = /^(read|write|verboseReporter$|setBackend$|setNumThreads$)|Error$/;
const LONGEST_ARRAY = 1e5;

// createContext warns of the fields of a hostile object.
process.removeAllListeners('warning');

// A vendor is not instrumented. Netlib's code stays within its arrays exactly, so a page can guard them.
setGuardPages(getBackend().name === 'netlib');

const functions = Object.entries(await import(entryPoint)).filter(
  ([name, value]) => typeof value === 'function' && !LEFT_OUT.test(name) && name.match(pattern),
);
const tally = { functions: functions.length, accepted: 0, refused: 0, undocumented: [] };
const ran = new Set();

/** The error's message, or undefined if the call was accepted. */
async function attempt(name, code, values) {
  if (process.env.TRACE) {
    const shown = inspect(Object.fromEntries(values), {
      breakLength: Infinity,
      maxArrayLength: 4,
      compact: true,
    });
    writeSync(2, `${name} ${shown}\n`);
  }
  try {
    await code(...values.values());
    tally.accepted++;
    ran.add(name);
    return undefined;
  } catch (error) {
    tally.refused++;
    if (!isDocumented(entryPoint, name, error) && tally.undocumented.length < 5) {
      tally.undocumented.push(`${name} threw ${error}`);
    }
    return error.message;
  }
}

/** Does just what each error asks for, which ends on the very edge of what is legal. */
async function attemptUntilLegal(name, code, values) {
  for (let tries = 0; tries < 30; tries++) {
    const message = await attempt(name, code, values);
    const [, argument, ofLength, least] =
      /: (\w+) must (have a length of|be) at least (\d+)/.exec(message) ?? [];
    if (!values.has(argument) || least > LONGEST_ARRAY) return;
    const Type = values.get(argument).constructor;
    values.set(argument, ofLength === 'be' ? Number(least) : filled(Type, Number(least)));
  }
}

function spoiled(legal) {
  const values = new Map(legal);
  for (let count = 1 + below(2); count > 0 && values.size > 0; count--) {
    const name = pick([...values.keys()]);
    values.set(name, hostile(legal.get(name), [...legal.values()]));
  }
  // Two billion passes over one element are legal, but take a while.
  if (typeof values.get('n') === 'number' && values.get('n') > LONGEST_ARRAY) {
    for (const inc of ['incx', 'incy']) if (values.get(inc) === 0) values.set(inc, 1);
  }
  return values;
}

async function attemptOverlaps(name, code, legal) {
  const arrays = [...legal].filter(
    ([, value]) => /^Float/.test(value?.constructor.name) && value.length > 0,
  );
  for (const [i, [first, { constructor: Type, length }]] of arrays.entries()) {
    for (const [second, other] of arrays.slice(i + 1).filter(([, each]) => each instanceof Type)) {
      const fresh = arrays.map(([key, array]) => [key, filled(array.constructor, array.length)]);
      const shared = filled(Type, Math.max(length, other.length));
      const values = new Map([...legal, ...fresh, [first, shared], [second, shared]]);
      await attempt(name, code, values);
      if (arrays.some(([key]) => hasStrayWrite(values.get(key))))
        tally.undocumented.push(`${name} wrote outside its arrays, with ${first} as ${second}`);
    }
  }
}

for (const [name, code] of functions) {
  seed(`${name} ${first}`);
  for (let round = 0; round < rounds; round++) {
    const values = argumentsFor(entryPoint, name);
    await attemptUntilLegal(name, code, values);
    if (process.env.OVERLAP) await attemptOverlaps(name, code, values);
    else for (let i = 0; i < 4; i++) await attempt(name, code, spoiled(values));
  }
}
console.log(JSON.stringify({ ...tally, ran: ran.size }));
