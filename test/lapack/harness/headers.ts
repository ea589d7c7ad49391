// Reads prototypes from the headers of liblapacke-dev, which owe nothing to our catalog.
import { existsSync, readFileSync } from 'node:fs';
import { arrayTypeOf, isFloat, partsOf } from './call';

const FOLDER = '/usr/include';

export const hasHeaders = existsSync(`${FOLDER}/lapacke.h`);

function parseParameter(text) {
  const words = text.replace(/\bconst\b|\*/g, ' ').match(/\w+/g);
  return { type: words[0], name: words[1]?.toLowerCase(), pointer: text.includes('*') };
}

/** The prototypes in lapack.h (prefix LAPACK) or lapacke.h (LAPACKE), by routine name. */
export function prototypes(prefix) {
  const text = readFileSync(`${FOLDER}/${prefix.toLowerCase()}.h`, 'utf8')
    .replace(/\/\*[^]*?\*\/|#ifdef LAPACK_FORTRAN_STRLEN_END[^]*?#endif/g, '')
    .replace(/^\s*#.*$/gm, '');
  const pattern = new RegExp(String.raw`(\w+)\s+${prefix}_(\w+?)(?:_base)?\s*\(([^)]+)\)\s*;`, 'g');
  return new Map(
    Array.from(text.matchAll(pattern), ([, returns, name, list]) => [
      name,
      { returns, parameters: list.split(',').map(parseParameter) },
    ]),
  );
}

/** Whether the headers' type is that of the catalog's argument. */
export function hasType(call, argument, type) {
  if (argument.kind === 'select') return type.endsWith(`_SELECT${argument.parameters.length}`);
  if (argument.type === 'letter') return type === 'char';
  if (!isFloat(argument)) return type === 'lapack_int' || type === 'lapack_logical';
  const real = arrayTypeOf(call, argument) === Float32Array ? 'float' : 'double';
  return type === (partsOf(call, argument) === 2 ? `lapack_complex_${real}` : real);
}
