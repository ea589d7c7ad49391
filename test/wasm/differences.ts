// Calls each of our routines on the addon and on WebAssembly, and prints where their bits differ.
// The addon must be held to its baseline kernels, which round as WebAssembly does.
import { MAX_INFO_ARRAY } from 'blas-ec';
import * as native from 'blas-ec/lapack';
import * as portable from 'blas-ec/portable/lapack';
import { isDeepStrictEqual } from 'node:util';
import { arraysOf, copyOf, describeCall, hasInfo, isFloat } from '../lapack/harness/call';
import { middlingCases, smallCases } from '../lapack/harness/cases';
import { isOurs, loadRecipes } from '../lapack/harness/recipes';

const argumentsOf = (call) => call.routine.passed.map(({ name }) => call[name]);

function outcomeOf(lapack, given, what) {
  const call = copyOf(given);
  const { name } = call.routine;
  const infoArray = new Int32Array(MAX_INFO_ARRAY);
  let returned;
  try {
    returned = hasInfo(call)
      ? lapack[`${name}_ec`](...argumentsOf(call), [what, 1], infoArray)
      : lapack[name](...argumentsOf(call));
  } catch (error) {
    // gebak's record of a balancing, for one, is refused once it is changed.
    if (!/holds a value that is out of range/.test(error.message)) throw error;
  }
  // The sign of a NaN is the processor's choice, and only a plain array's comparison passes over it.
  const arrays = arraysOf(call).map((array) => [...(call[array.name] ?? [])]);
  return { returned, infoArray, arrays };
}

/** The same call with one operand changed, which takes it off the ordinary route. */
function changed(given, change) {
  const call = copyOf(given);
  const [first] = arraysOf(call).filter((array) => isFloat(array) && array.intent !== 'out');
  if (first && call[first.name]) call[first.name] = call[first.name].map(change);
  return call;
}

function* variantsOf(call) {
  yield [call, 1];
  yield [call, 2];
  const least = call.eps > 1e-10 ? 2 ** -120 : 2 ** -1010;
  yield [changed(call, (x) => x * least), 1];
  yield [changed(call, (x, k) => (k === 1 ? Infinity : x)), 2];
}

async function main() {
  const differences = [];
  let calls = 0;
  for (const { routine, recipe } of (await loadRecipes()).filter(({ routine }) =>
    isOurs(routine),
  )) {
    for (const drawn of [
      ...smallCases(routine, recipe, 0.3),
      ...middlingCases(routine, recipe, 1),
    ]) {
      if (routine.signature.vendorOnly?.(argumentsOf(drawn))) continue;
      for (const [call, what] of variantsOf(drawn)) {
        calls++;
        const [expected, actual] = [native, portable].map((each) => outcomeOf(each, call, what));
        if (!isDeepStrictEqual(actual, expected))
          differences.push(`${describeCall(call)} at ${what}`);
      }
    }
  }
  console.log(JSON.stringify({ calls, differences }));
}

void main();
