// Running the faults takes minutes, but that each still fits the source is known at once.
import { expect, it } from 'vitest';
import { locate } from './plant.mjs';
import { FAULTS } from './table.mjs';

it.each(FAULTS)('the fault $name has its place in $file', (fault) => {
  expect(() => locate(fault)).not.toThrow();
});
