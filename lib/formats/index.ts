export { formatMatrix, type WriteOptions } from './content';
export { FormatError } from './errors';
export type { Format } from './format';
export type { ReadOptions, StoredMatrix } from './options';
export { parseMatrix } from './parse';
