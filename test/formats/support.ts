import { nest } from '#lib/matrix/packed';
import { gzipSync } from 'node:zlib';

/** A small gzip file of `head`, and then `unit` over and over. */
export function repeatedGzip(head, unit, megabytes) {
  const member = gzipSync(unit.repeat(2 ** 20 / unit.length));
  return Buffer.concat([gzipSync(head), ...Array(megabytes).fill(member)]);
}

/** What R, and spreadsheets in several languages, write where a formula had no result. */
// prettier-ignore
export const ERROR_VALUES = [
  'NaN', 'NA', '#NUM!', '#N/A', '#DIV/0!', '#VALUE!', '#NAME?', '#NV', '#WERT!', '#¡DIV/0!', '#¿NOMBRE?',
  '#N/D', '#Н/Д', '#ДЕЛ/0!', '#ΔΙΑΙΡ./0!', '#YOK', '#HIÁNYZIK', '#DZIEL/0!', 'Err:502',
];

export const contentOf = ({ data, shape, complex, columnNames }) => ({
  rows: nest(data, 0, shape, complex),
  names: columnNames,
});
