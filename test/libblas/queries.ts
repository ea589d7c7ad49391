// A child process that asks each routine of the library on its command line for its workspaces, with
// null for every array. It prints, for each query, the call and what came of it.
import koffi from 'koffi';
import { arrayTypeOf, describeCall, isFloat } from '../lapack/harness/call';
import { typicalCases } from '../lapack/harness/cases';
import { loadRecipes } from '../lapack/harness/recipes';
import { symbolsOf } from './symbols';

const path = process.argv[2];
const library = koffi.load(path);
const exported = new Set(symbolsOf(path));

/** Only the length `asked` is -1, and the others are too short for any work. */
function query(call, asked) {
  const { name, signature, workspaces } = call.routine;
  const values = signature.args.map((argument) => {
    const value = call[argument.name];
    if (argument.kind === 'query') return Int32Array.of(argument === asked ? -1 : 0);
    if (argument.kind === 'info') return Int32Array.of(99);
    if (argument.kind === 'work' && argument.query) return new (arrayTypeOf(call, argument))(2);
    if (argument.kind !== 'scalar') return null;
    if (isFloat(argument)) return arrayTypeOf(call, argument).from([value].flat());
    return Int32Array.of(argument.type === 'letter' ? value.charCodeAt(0) : value);
  });
  library.func(`${name}_`, 'void', Array(values.length).fill('void *'))(...values);
  const answers = workspaces.filter((work) => work.query).map((work) => values[work.position - 1]);
  const isAnswered = values.at(-1)[0] === 0 && answers.every(([length]) => length >= 1);
  console.log(`${describeCall(call)}: ${isAnswered ? 'answered' : 'refused'}`);
}

async function main() {
  for (const { routine, recipe } of await loadRecipes()) {
    const lengths = routine.signature.args.filter(({ kind }) => kind === 'query');
    if (lengths.length === 0 || !exported.has(`${routine.name}_`)) continue;
    for (const call of typicalCases(routine, recipe, Infinity, 'query')) {
      for (const asked of lengths) query(call, asked);
    }
  }
}

void main();
