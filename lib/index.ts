export * from './portable';
export { readMatrix } from './formats/read';
export { writeMatrix } from './formats/write';
