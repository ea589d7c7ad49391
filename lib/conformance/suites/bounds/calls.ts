// A call whose arrays have the lengths that the catalog and the routine's own query give, and no more.
import { arrayTypeOf, partsOf } from '../../../catalog/precision';
import type * as Catalog from '../../../catalog/signature';
import { isFloating, routineNamed, type Routine } from '../../../lapack/call/description';
import { infoArgument, input, isData, type Argument, type Call, type Data } from '../../call';
import { fillWithNoise } from '../../noise';
import type { Random } from '../../random';
import { fillVector, noiseFor } from './contents';
import { fitLeadingDimensions, type Settings } from './settings';

/** No vector is longer, so what is longer is a packed matrix. */
const LONGEST_VECTOR = 400;

/** An array of zeros. Fortran has none that is empty. */
function zeros(routine: Routine, name: string, type: Catalog.ElementType, length: number): Data {
  const precision = routine.precisionOf(type);
  const parts = isFloating(type) ? partsOf(precision) : 1;
  const Type = isFloating(type) ? arrayTypeOf(precision) : Int32Array;
  const values = new Type(parts * Math.max(1, Math.ceil(length)));
  return { name, passed: 'array', values, parts, written: true, blank: true };
}

function documentedLength(routine: Routine, argument: Catalog.ArrayArgument, values: Settings) {
  if (!argument.used(values)) return 0;
  const [rows, cols] = [argument.rows(values), argument.cols(values)];
  const { name, room } = argument;
  const array = `${routine.signature.family} ${name}`;
  if (array === 'bdsvdx z') return rows * (cols + 1);
  // These are workspaces too, of which blas-ec's callers see only the start. Any other `room` is
  // there because some library overruns the array.
  const isWorkspace = name.endsWith('work') || array === 'lasq1 e';
  return room && isWorkspace ? room(values) : rows * cols;
}

function arrayOf(
  routine: Routine,
  argument: Catalog.ArrayArgument,
  values: Settings,
  random: Random,
): Data {
  const { name, type, intent, rank, index } = argument;
  const length = documentedLength(routine, argument, values);
  const data = zeros(routine, name, type, length);
  if (intent === 'out' || length === 0) return data;

  const { parts = 1 } = data;
  if (rank === 0) {
    const value = values[index] as string | number;
    data.letter = type === 'letter';
    data.values[0] = typeof value === 'string' ? value.charCodeAt(0) : value;
  } else if (rank === 2 || length > LONGEST_VECTOR) {
    data.noise = noiseFor(routine, argument, values, parts, random);
    fillWithNoise(data.values, parts, data.noise);
  } else {
    fillVector(argument, data.values, random);
  }
  return { ...data, written: intent === 'inout', blank: false };
}

function workspaceOf(routine: Routine, work: Catalog.WorkArgument, values: Settings): Data {
  const askedIn = routine.signature.args.find(({ position }) => position === work.query)?.name;
  const length = askedIn ? 1 : work.least(values);
  return { ...zeros(routine, work.name, work.type, length), passed: 'no', askedIn };
}

function argumentsOf(routine: Routine, values: Settings, arrays: Map<string, Data>): Argument[] {
  return routine.signature.args.map((argument): Argument => {
    const { name } = argument;
    switch (argument.kind) {
      case 'array':
        return arrays.get(name) as Data;
      case 'work':
        return workspaceOf(routine, argument, values);
      case 'select':
        return { name: 'is_selected', selects: routine.precision };
      case 'info':
        return infoArgument();
      case 'query':
        return { name, value: -1, passed: 'no' };
      case 'length':
        return { name, value: Math.ceil(argument.value(values)), passed: 'no' };
      case 'scalar': {
        const value = values[argument.index] as string | number;
        if (!isFloating(argument.type)) return { name, value };
        const precision = routine.precisionOf(argument.type);
        return input(name, precision, [Number(value), 0].slice(0, partsOf(precision)));
      }
    }
  });
}

/** blas-ec computes the norms itself, so the catalog leaves out the workspace that ends their arguments. */
function workspaceOfNorm(routine: Routine, values: Settings): Data[] {
  if (!/^lan(?!gt|st)/.test(routine.signature.realFamily)) return [];
  const rows = values[routine.indices.m ?? routine.indices.n ?? -1] as number;
  return [{ ...zeros(routine, 'work', 'R', rows), passed: 'no' }];
}

/** The routine whose factors this one takes, if only that routine knows how they are laid out. */
function factorizationOf({ name }: Routine): Routine | undefined {
  const first = name.replace(/gem(qr|lq)$/, 'ge$1').replace('trs_aa_2stage', 'trf_aa_2stage');
  return first === name ? undefined : routineNamed(first);
}

function factoringCall(
  routine: Routine,
  first: Routine,
  values: Settings,
  arrays: Map<string, Data>,
) {
  const valueOf = (name: string) => values[routine.indices[name] ?? -1];
  const { argument: a } = routine.arrays[0];
  const shape: Record<string, number | undefined> = { m: a.rows(values), n: a.cols(values) };
  const own = first.passed.map(({ name }) => shape[name] ?? valueOf(name));
  // It shares the arrays and INFO, and nothing else.
  const list = argumentsOf(first, own, arrays).map((each): Argument => {
    const name = `first_${each.name}`;
    if (!isData(each)) return { ...each, name };
    return each.askedIn ? { ...each, name, askedIn: `first_${each.askedIn}` } : each;
  });
  return { routine: first.name, call: { arguments: list, forgiven: 'writes' } satisfies Call };
}

export function callOf(routine: Routine, values: Settings, random: Random): Call {
  const first = factorizationOf(routine);
  const arrays = new Map<string, Data>();
  // Integers first, since the rows of laswp's matrix depend on its pivots.
  const inOrder = routine.arrays.toSorted((a, b) => Number(a.floating) - Number(b.floating));
  for (const { argument, floating } of inOrder) {
    const shared = first?.arrays.find((each) => each.argument.name === argument.name);
    const { intent } = shared?.argument ?? argument;
    const data = arrayOf(routine, { ...argument, intent }, values, random);
    arrays.set(argument.name, data);
    if (!floating && argument.rank > 0) values[argument.index] = data.values;
  }
  fitLeadingDimensions(routine, values);
  return {
    arguments: [...argumentsOf(routine, values, arrays), ...workspaceOfNorm(routine, values)],
    forgiven: 'writes',
    first: first && factoringCall(routine, first, values, arrays),
  };
}

/** The call's workspace query, in which each workspace has one element; undefined if it has none. */
export function queryOf(call: Call): Call | undefined {
  if (!call.arguments.some((each) => isData(each) && each.askedIn)) return undefined;
  const list = call.arguments.map((each) => {
    if (!isData(each) || each.passed !== 'no') return each;
    return { ...each, values: each.values.subarray(0, each.parts) };
  });
  return { ...call, arguments: list, isQuery: true };
}
