export { FormatError } from './errors';
export type { Format } from './format';
export type { ReadOptions, StoredMatrix } from './options';
export { parseMatrix, readMatrix } from './read';
export { formatMatrix, writeMatrix, type WriteOptions } from './write';
