export { FormatError } from './errors';
export type { Format } from './format';
export { parseMatrix, readMatrix, type ReadOptions } from './read';
export { formatMatrix, writeMatrix, type WriteOptions } from './write';
