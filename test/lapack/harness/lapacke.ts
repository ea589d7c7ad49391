// The reference for results: LAPACKE, which works out its own workspaces, called through koffi.
import { dirname, join } from 'node:path';
import { listBackends } from 'blas-ec';
import koffi from 'koffi';
import { vendorNameOf } from '#lib/lapack/vendor/linkage';
import { arrayTypeOf, copyOf, hasInfo, partsOf } from './call';
import { hasType, prototypes } from './headers';

const COLUMN_MAJOR = 102;
// Room beyond our least lengths, so that an overrun shows in our call and not in the reference's.
const SPARE = 1024;

const C_TYPES = {
  lapack_int: 'int',
  lapack_logical: 'int',
  lapack_complex_float: koffi.struct({ re: 'float', im: 'float' }),
  lapack_complex_double: koffi.struct({ re: 'double', im: 'double' }),
};

function cType({ type, pointer }) {
  const arity = /_SELECT(\d)$/.exec(type)?.[1];
  if (arity) return koffi.pointer(koffi.proto('int', Array(Number(arity)).fill('void *')));
  return pointer ? 'void *' : (C_TYPES[type] ?? type);
}

/** The catalog's argument for each parameter: by name, and where the names differ, by order. */
function pair(call, parameters) {
  const { passed } = call.routine;
  const named = parameters.map(({ name }) => passed.find((argument) => argument.name === name));
  const rest = passed.filter(
    (argument) => !named.includes(argument) && !/work/.test(argument.name),
  );
  return parameters.map(({ name, type, pointer }, k) => {
    const argument =
      named[k] ?? (rest[0] && hasType(call, rest[0], type) ? rest.shift() : undefined);
    if (argument || pointer) return argument;
    throw new Error(`LAPACKE's ${name} has no counterpart in the catalog`);
  });
}

function cValue(call, argument) {
  if (!argument) return new Float64Array(SPARE);
  const value = call[argument.name];
  if (argument.kind === 'array') {
    const roomy = new (arrayTypeOf(call, argument))((value?.length ?? 0) + SPARE);
    roomy.set(value ?? []);
    return (call[argument.name] = roomy);
  }
  if (argument.kind === 'select') {
    const real = call.eps > 1e-10 ? 'float' : 'double';
    const decode = (pointer, k) => {
      const parts = partsOf(call, { type: argument.parameters[k] });
      return parts === 2 ? [...koffi.decode(pointer, real, 2)] : koffi.decode(pointer, real);
    };
    return (...pointers) => Number(value(...pointers.map(decode)));
  }
  if (argument.type === 'letter') return value.charCodeAt(0);
  return Array.isArray(value) ? { re: value[0], im: value[1] } : Number(value);
}

const netlib = () => listBackends().find(({ name }) => name === 'netlib');

/**
 * Loads LAPACKE over the back end's own LAPACK where their integers agree, so that both take the
 * same path to results that are not unique. Our own routines are compared with Netlib's. Gives `referenceFor(call)`: a function that makes such
 * calls on a copy, or undefined if LAPACKE lacks the routine.
 */
export function loadLapacke(backend) {
  const { path, lapackPath = path, integerBits } = backend.name === 'builtin' ? netlib() : backend;
  const isMkl = backend.name === 'mkl';
  const beneath = !isMkl && integerBits === 32 && koffi.load(lapackPath, { global: true });
  // MKL has a LAPACKE of its own, whose integers have 32 bits whatever the rest of the process uses.
  const library = isMkl
    ? koffi.load(join(dirname(path), 'libmkl_intel_lp64.so'), { deep: true })
    : koffi.load('liblapacke.so.3');
  library.func('void LAPACKE_set_nancheck(int)')(0);
  const known = prototypes('LAPACKE');

  function referenceFor(sample) {
    const prototype = known.get(sample.routine.name);
    if (!prototype) return undefined;
    const { returns, parameters } = prototype;
    const layout = parameters[0].name === 'matrix_layout' ? [COLUMN_MAJOR] : [];
    const paired = pair(sample, parameters.slice(layout.length));
    const symbol = `LAPACKE_${vendorNameOf(sample.routine, backend)}`;
    const foreign = library.func(symbol, cType({ type: returns }), parameters.map(cType));
    return (original) => {
      const call = copyOf(original);
      call.returned = foreign(...layout, ...paired.map((argument) => cValue(call, argument)));
      call.info = hasInfo(call) ? call.returned : 0;
      call.unknown = call.routine.passed.filter((argument) => !paired.includes(argument));
      return call;
    };
  }
  // koffi unloads a library that nothing refers to.
  return Object.assign(referenceFor, { beneath });
}
