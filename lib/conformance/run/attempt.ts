// Tries one case: calls the subject on fenced copies of the arguments and gathers every check.
import { dataOf, FENCE, FENCE_BYTE, type Caller, type Outputs, type Values } from '../call';
import { check, firstDifference, overwrote, wroteBeside, type Check } from '../check';
import type { Case } from '../suite';

let arena = new Uint8Array(1 << 16);

const roundUp = (bytes: number) => Math.ceil(bytes / 8) * 8;

function fencedCopies(arrays: Values[]): Values[] {
  const bytes = arrays.reduce((sum, { byteLength }) => sum + roundUp(byteLength) + FENCE, FENCE);
  if (bytes > arena.length) arena = new Uint8Array(2 * bytes);
  arena.fill(FENCE_BYTE, 0, bytes);
  let offset = FENCE;
  return arrays.map((array) => {
    const Type = array.constructor as new (buffer: unknown, at: number, n: number) => Values;
    const copy = new Type(arena.buffer, offset, array.length);
    copy.set(array);
    offset += roundUp(array.byteLength) + FENCE;
    return copy;
  });
}

function fenceIsIntact(start: number): boolean {
  for (let i = start; i < start + FENCE; i++) if (arena[i] !== FENCE_BYTE) return false;
  return true;
}

export function attempt(subject: Caller, { call, judge }: Case): Check[] {
  const data = dataOf(call);
  const copies = fencedCopies(data.map(({ values }) => values));
  const memory: Outputs = {};
  data.forEach(({ name }, i) => (memory[name] = copies[i]));

  const checks: Check[] = [];
  let result;
  try {
    result = subject(call, memory, checks) as number | number[];
  } catch (error) {
    return [check('the call', String(error), 'to return', false, 'threw')];
  }

  const outputs: Outputs = {};
  if (call.returns) outputs.result = new Float64Array(Array.isArray(result) ? result : [result]);
  data.forEach(({ name, values, written, returnedAs }, i) => {
    const copy = copies[i];
    if (written) outputs[returnedAs ?? name] = copy;
    const changed = written ? -1 : firstDifference(values, copy);
    if (changed >= 0) checks.push(overwrote(name, changed, values, copy));
    if (
      fenceIsIntact(copy.byteOffset - FENCE) &&
      fenceIsIntact(copy.byteOffset + copy.byteLength)
    ) {
      return;
    }
    checks.push(wroteBeside(name));
  });
  return checks.concat(judge(outputs));
}
