// Nearly legal arguments, by name, so that a call gets past the checks more often than not. Arrays
// start empty: the fuzzer grows each to exactly the length that its error asks for.
import { BATCH_SUFFIX, batchArrayKind, LAPACK_BATCHES } from '#lib/catalog/batches';
import { BLAS_BATCHES, BLAS_ROUTINES, isOption, takesLayout } from '#lib/catalog/blas';
import { CBLAS_OPTIONS } from '#lib/blas/options';
import { arrayTypeOf, isComplex } from '#lib/catalog/precision';
import { routineNamed, routineNames } from '#lib/lapack/call/description';
import { below, filled, oneIn, pick, real } from './values.mjs';

/** Mostly tiny, and now and then past a vector's width, a tile or a block. */
const size = (largest) => below(oneIn(4) ? largest : 6);

const scalar = (complex) => (complex ? [real(), real()] : real());

function blasArguments(routine, { enums, layout }) {
  const batched = BLAS_BATCHES.includes(routine);
  const values = new Map(layout && takesLayout(routine) ? [['layout', pick([101, 102])]] : []);
  for (const { name, kind } of routine.arguments.filter(({ passed }) => passed)) {
    if (isOption(kind)) {
      const { first, letters } = CBLAS_OPTIONS[kind];
      const index = below(letters.length);
      values.set(name, enums ? first + index : letters[index]);
    } else if (kind === 'array') {
      values.set(name, filled(arrayTypeOf(routine.precision), 0));
    } else if (kind !== 'integer') {
      values.set(name, scalar(kind === 'scalar' && isComplex(routine.precision)));
    } else {
      values.set(
        name,
        name.startsWith('inc') ? pick([1, 1, 1, -1, 2, -3, 0]) : size(batched ? 20 : 150),
      );
    }
  }
  return values;
}

function lapackValue(routine, argument, order) {
  const { kind, type, name, letters } = argument;
  if (kind === 'select') return () => oneIn(2);
  if (type === 'letter') return pick([...(letters ?? 'N')]);
  if (kind === 'array') {
    const { typeName } = routine.arrays.find((array) => array.argument === argument);
    return filled(globalThis[typeName], 0);
  }
  if (type === 'bool') return oneIn(2);
  if (type !== 'int') return scalar(isComplex(routine.precisionOf(type)));
  if (name.startsWith('ld')) return 2 * order + pick([1, 2]);
  if (/^(inc|ilo|il$|k1|itype)/.test(name) || oneIn(8)) return 1;
  return oneIn(4) ? below(order + 1) : order;
}

function lapackArguments(name) {
  const routine = routineNamed(name.replace(/_ec$/, ''));
  const order = size(
    /^.(ge|po)(sv|tr[fs]2?)(_ec)?$/.test(name) ? 100 : Number(process.env.ORDER ?? 12),
  );
  return withFlags(
    name,
    new Map(routine.passed.map((a) => [a.name, lapackValue(routine, a, order)])),
  );
}

function withFlags(name, values) {
  if (!name.endsWith('_ec')) return values;
  return values.set('flagReport', [below(4) - 1, below(4)]).set('infoArray', new Int32Array(0));
}

function batchArguments(name) {
  const { parameters } = LAPACK_BATCHES[name.slice(1, 5)];
  const types = { float: arrayTypeOf(name[0]), int: Int32Array };
  const valueOf = (parameter) => {
    const kind = batchArrayKind(parameter);
    if (kind) return filled(types[kind], 0);
    return parameter === 'uplo' ? pick(['U', 'L']) : size(20);
  };
  return withFlags(name, new Map(parameters.split(' ').map((p) => [p, valueOf(p)])));
}

function matrix(rows, cols) {
  const data = filled(pick([Float64Array, Float32Array]), rows * cols);
  const count = pick([0, 1, 3, 19]);
  const stride = [below(9) - 3, below(9) - 3];
  return pick([
    data,
    data.subarray(0, rows),
    Array.from({ length: rows }, (_, i) => [...data.subarray(i * cols, (i + 1) * cols)]),
    { data, shape: [rows, cols] },
    { data: filled(data.constructor, count * data.length), shape: [count, rows, cols] },
    { data, shape: [rows, cols], stride, offset: below(4) },
  ]);
}

/** For the functions that no catalog describes. */
function anyArguments() {
  const n = size(20);
  const any = () => pick([matrix(n, n), matrix(n, n), matrix(n, size(20)), n, real()]);
  return new Map(Array.from({ length: 1 + below(oneIn(2) ? 2 : 7) }, (_, i) => [i, any()]));
}

const blasRoutines = new Map(
  [...BLAS_ROUTINES, ...BLAS_BATCHES].map((routine) => [routine.name, routine]),
);
const lapackNames = new Set(routineNames());

const BLAS_STYLES = {
  'blas-ec/blas': {},
  'blas-ec/cblas': { enums: true, layout: true },
  'blas-ec/nblas': { enums: true },
};

export function argumentsFor(entryPoint, name) {
  const routine = blasRoutines.get(name.replace('cblas_', ''));
  if (routine && entryPoint in BLAS_STYLES) return blasArguments(routine, BLAS_STYLES[entryPoint]);
  if (name.includes(BATCH_SUFFIX)) return batchArguments(name);
  return lapackNames.has(name.replace(/_ec$/, '')) ? lapackArguments(name) : anyArguments();
}
