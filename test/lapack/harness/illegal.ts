// Whatever integers and letters are passed, the vendor never meets XERBLA nor leaves its arrays.
import { getBackend } from 'blas-ec';
import { bareRoutine } from '#lib/backend/bare';
import { vendorNameOf } from '#lib/lapack/vendor/linkage';
import {
  arraysOf,
  arrayTypeOf,
  copyOf,
  createCall,
  fit,
  hasInfo,
  illegalArgument,
  invoke,
  isFloat,
  isLeadingDimension,
  valuesOf,
} from './call';
import { allocate, drawSettings, isSetting, typicalCases } from './cases';
import { ensure } from './recipe';

const ROOM = 1 << 13;
// Their least workspaces depend on the vendor's block sizes, so the catalog gives a lower bound.
const TUNED = /_2stage$|_(sb2st|hb2st|sy2sb|he2hb)$|tri2$|^latrs3$|^getsls$/;
const LETTERS = [...'?1ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** The INFO of the vendor's own routine, given ample arrays. Its XERBLA must be one that returns. */
function vendorInfo(call, backend, queried = () => ROOM) {
  const info = new Int32Array(1);
  const args = call.routine.signature.args.map((argument) => {
    const { kind, name } = argument;
    if (kind === 'info') return info;
    if (kind === 'query') return queried(argument);
    if (kind === 'length') return Math.max(1, Math.ceil(argument.value(valuesOf(call))));
    if (kind === 'work' || kind === 'select') return new Float64Array(2 * ROOM);
    if (kind === 'scalar' && !isFloat(argument)) {
      return argument.type === 'letter' ? call[name] : Number(call[name]);
    }
    const Type = argument.type === 'letter' ? Int32Array : arrayTypeOf(call, argument);
    const array = new Type(Math.max(512, call[name]?.length ?? 0));
    if (isFloat(argument)) array.fill(1);
    array.set(kind === 'scalar' ? [call[name]].flat() : (call[name] ?? []));
    return array;
  });
  bareRoutine(backend, vendorNameOf(call.routine, getBackend()))(...args);
  return info[0];
}

function expectRejected(call, illegal) {
  try {
    invoke(call);
  } catch (error) {
    if (hasInfo(call) || !(error instanceof RangeError)) throw error;
    return;
  }
  ensure(call.info === -illegal.position, `INFO is ${call.info}, not -${illegal.position}`);
}

/** Values for one argument that may well be illegal. */
function suspectValues(call, argument) {
  if (argument.type === 'letter') return LETTERS;
  const value = call[argument.name];
  return isLeadingDimension(call, argument) ? [value - 1] : [-1, value + 10];
}

/** What we reject, the vendor rejects under the same position, if it looks at all. */
function comparePositions(call, recipe, { attempt, note, backend }, withLetters) {
  const { passed } = call.routine;
  const types = withLetters ? ['letter', 'int'] : ['int'];
  for (const argument of passed.filter((a) => a.kind === 'scalar' && types.includes(a.type))) {
    let checksLetter = false;
    for (const value of suspectValues(call, argument)) {
      const bad = { ...copyOf(call), [argument.name]: value };
      const illegal = illegalArgument(bad);
      if (!illegal || !isSetting(illegal)) continue;
      attempt(bad, `illegal ${illegal.name}`, () => {
        expectRejected(bad, illegal);
        if (!hasInfo(bad) || [argument, illegal].some((a) => recipe.departs?.includes(a.name)))
          return;
        if (argument.type === 'letter' && value !== '?' && !checksLetter) return;
        const info = vendorInfo(bad, backend);
        if (value === '?') checksLetter = info < 0;
        if (info >= 0 && !checksLetter) note(bad, `the vendor accepts this ${illegal.name}`);
        else ensure(info === bad.info, `INFO is ${bad.info}, but the vendor's is ${info}`);
      });
    }
  }
}

/** The overflow check, and a query whose answer has overflowed, rely on the catalog's `least`. */
function tryLeastWorkspace(call, { attempt, backend }) {
  const { args, family } = call.routine.signature;
  if (TUNED.test(family)) return;
  if (!args.some(({ kind }) => kind === 'query') || args.some(({ kind }) => kind === 'select'))
    return;
  attempt(call, 'the least workspace', () => {
    const info = vendorInfo(call, backend, ({ value }) =>
      Math.max(1, Math.ceil(value(valuesOf(call)))),
    );
    ensure(info >= 0, `the vendor's INFO is ${info}`);
  });
}

/** Makes a call that `valid` may refuse; a call that it lets through must not end in XERBLA. */
function expectAccepted(call) {
  try {
    invoke(call);
  } catch (error) {
    if (error instanceof RangeError) return;
    throw error;
  }
  ensure(call.incident !== 'xerbla', `the vendor called XERBLA; INFO is ${call.info}`);
}

/** The same options with other integers, negative ones too, and inputs at random. */
function tryOtherIntegers(model, { attempt }) {
  const { routine, random } = model;
  for (let tries = 0, made = 0; tries < 100 && made < 6; tries++) {
    const call = createCall(routine, random);
    for (const argument of routine.passed.filter(({ kind }) => kind === 'scalar')) {
      const keep = argument.type !== 'int' || random.below(2) === 0;
      if (keep && !isLeadingDimension(call, argument)) call[argument.name] = model[argument.name];
    }
    drawSettings(call, { sizes: [-2, -1, 0, 0, 1, 1, 2, 3, 5, 8, 12] });
    if (illegalArgument(call)) continue;
    if (getBackend().name === 'builtin' && routine.signature.vendorOnly?.(valuesOf(call))) continue;
    made++;
    attempt(call, 'arbitrary integers', () => expectAccepted(allocate(call)));
  }
}

function tryOtherIndices(call, { attempt }) {
  const { random } = call;
  const isIndices = ({ name, type, intent }) =>
    type === 'int' && intent !== 'out' && call[name]?.length;
  for (const { name } of arraysOf(call).filter(isIndices)) {
    const { length } = call[name];
    for (const value of [0, 1, -1, length, -length, length + 1, 1e6, -1e6]) {
      for (const k of new Set([0, length - 1, random.below(length)])) {
        const bad = copyOf(call);
        bad[name][k] = value;
        attempt(call, `${name}[${k}] = ${value}`, () => {
          if (illegalArgument(bad)) return;
          for (const argument of arraysOf(bad)) fit(bad, argument);
          expectAccepted(bad);
        });
      }
    }
  }
}

export function testArguments(routine, recipe, session) {
  let first = true;
  for (const call of typicalCases(routine, recipe, Math.ceil(3 * session.effort), 'arguments')) {
    if (session.xerblaReturns) comparePositions(call, recipe, session, first);
    if (session.xerblaReturns) tryLeastWorkspace(call, session);
    tryOtherIntegers(call, session);
    tryOtherIndices(call, session);
    first = false;
  }
}
