// The faults to plant. Each area names the tests that should notice, cheapest first, and has its faults
// by file. A fault is a piece of that file, found there just once, with the change marked in it:
//
//   'return failed ? «half + failed → failed» : 0'    an expression, and another of the same type
//   '«e[i + 1] *= c; →»'                              a statement, and another or none
import { DRIVERS } from './drivers.mjs';
import { KERNELS } from './kernels.mjs';

export const FAULTS = Object.entries({ ...KERNELS, ...DRIVERS }).flatMap(
  ([area, { tests, ...files }]) =>
    Object.entries(files).flatMap(([file, faults]) =>
      Object.entries(faults).map(([name, text]) => ({
        name: `${area}: ${name}`,
        file,
        text,
        tests,
      })),
    ),
);
