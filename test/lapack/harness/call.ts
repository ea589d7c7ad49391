// A call is a plain object that holds a routine's arguments under their catalog names.
import * as lapack from 'blas-ec/lapack';
import { isComplex, isSingle } from '#lib/catalog/precision';
import { listOf } from '#lib/catalog/regions';
import { leastElements, NO_ENTRIES } from '#lib/lapack/call/arguments';
import { lastIncident } from '#lib/lapack/vendor/vendor-call';

export function createCall(routine, random) {
  const { precision, signature } = routine;
  const eps = isSingle(precision) ? 2 ** -23 : 2 ** -52;
  return { routine, family: signature.family, complex: isComplex(precision), eps, random };
}

export function copyOf(call) {
  const copy = { ...call };
  for (const { name } of arraysOf(call)) copy[name] = call[name]?.slice() ?? null;
  return copy;
}

export function argumentNamed(call, name) {
  const argument = call.routine.passed.find((candidate) => candidate.name === name);
  if (!argument) throw new Error(`${call.routine.name} has no argument ${name}`);
  return argument;
}

export const arraysOf = (call) => call.routine.passed.filter(({ kind }) => kind === 'array');
export const isFloat = ({ type }) => ['T', 'R', 'C', 'S'].includes(type);
export const isLeadingDimension = (call, { index }) =>
  arraysOf(call).some(({ ld }) => ld === index);

/** How many array entries one element of the argument takes. */
export function partsOf(call, { type }) {
  return type === 'C' || (call.complex && (type === 'T' || type === 'S')) ? 2 : 1;
}

export function arrayTypeOf(call, argument) {
  if (!isFloat(argument)) return argument.type === 'letter' ? Uint8Array : Int32Array;
  return argument.type === 'S' || isSingle(call.routine.precision) ? Float32Array : Float64Array;
}

/** The arguments as the catalog's formulas see them. */
export function valuesOf(call) {
  return call.routine.passed.map((argument) => {
    const value = call[argument.name];
    if (value === null) return NO_ENTRIES;
    if (argument.rank !== 0 || isFloat(argument) || !ArrayBuffer.isView(value)) return value;
    return argument.type === 'letter' ? String.fromCharCode(value[0]) : value[0];
  });
}

/** The argument that the catalog rejects first, if any. */
export function illegalArgument(call) {
  const { args, firstIllegal } = call.routine.signature;
  return args[firstIllegal(valuesOf(call)) - 1];
}

/** Gives the array exactly its least length, keeping its contents; null if it is unreferenced. */
export function fit(call, argument) {
  const values = valuesOf(call);
  if (!argument.used(values)) return (call[argument.name] = null);
  const { parts } = call.routine.arrays.find((array) => array.argument === argument);
  const array = new (arrayTypeOf(call, argument))(parts * leastElements(argument, values));
  const old = call[argument.name];
  if (ArrayBuffer.isView(old)) array.set(old.subarray(0, array.length));
  return (call[argument.name] = array);
}

/** The regions of an array that the routine `reads`, or that it `defines`. */
export function regionsOf(call, argument, which) {
  const values = valuesOf(call);
  const absent = argument.intent === (which === 'reads' ? 'out' : 'in') || !argument.used(values);
  return absent ? [] : listOf(argument[which](values, call.info ?? 0));
}

/** Calls `visit(index, parts, i, j, region)` for the elements of the regions, by array index. */
export function forEachElement(call, argument, regions, visit) {
  const ld = argument.ld < 0 ? 0 : call[call.routine.passed[argument.ld].name];
  const parts = partsOf(call, argument);
  for (const region of regions) {
    const realDiagonal = region.symmetric && call.routine.signature.hermitian;
    for (let j = 0; j < region.cols; j++) {
      for (let i = region.firstRow(j); i < region.endRow(j); i++) {
        visit(region.offset(i, j, ld) * parts, realDiagonal && i === j ? 1 : parts, i, j, region);
      }
    }
  }
}

/** The array indices that the routine `reads`, or that it `defines`. */
export function indicesOf(call, argument, which) {
  const indices = [];
  forEachElement(call, argument, regionsOf(call, argument, which), (index, parts) => {
    indices.push(index);
    if (parts === 2) indices.push(index + 1);
  });
  return indices;
}

export const hasInfo = (call) => call.routine.signature.args.some(({ kind }) => kind === 'info');

/**
 * Makes the call in place, through the `_ec` form if there are flags. Adds what came `returned`,
 * the legacy `info`, and the engine's `incident`.
 */
export function invoke(call, flags?) {
  const { name, passed } = call.routine;
  const args = passed.map((argument) => call[argument.name]);
  if (flags && hasInfo(call)) {
    const infoArray = new Int32Array(256);
    call.returned = lapack[`${name}_ec`](...args, flags, infoArray);
    call.info = infoArray[0];
  } else {
    call.returned = lapack[name](...args);
    call.info = hasInfo(call) ? call.returned : 0;
  }
  call.incident = lastIncident();
  return call;
}

/** The routine's name and its options and sizes. */
export function describeCall(call) {
  const scalars = call.routine.passed.filter(
    (argument) => !isFloat(argument) && (argument.kind === 'scalar' || argument.intent === 'inout'),
  );
  const values = valuesOf(call);
  const shown = scalars.filter(({ rank }) => !rank).map((s) => `${s.name}=${values[s.index]}`);
  return [call.routine.name, ...shown].join(' ');
}
