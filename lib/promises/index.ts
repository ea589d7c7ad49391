export * from '../generated/everyday-later';
export { readMatrix, writeMatrix } from './files';
export { getConcurrency, getQueueDepth } from './pool';
export type { RoutineOptions } from './routines';
