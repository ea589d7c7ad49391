// Writes blas-ec/promises: the everyday functions, and each `_ec` routine's asynchronous form.
import { BATCH_SUFFIX, LAPACK_BATCHES } from '../../../lib/catalog/batches';
import { PRECISIONS } from '../../../lib/catalog/precision';
import type { Variant } from './entries';

export function promisesEntryPoint(variants: readonly Variant[]): string {
  const declarations = variants.flatMap(({ summary, routines }) =>
    routines.map(
      ({ name }) => `/** ${summary} Resolves to INFO. */
export const ${name}_ec = laterRoutine('${name}') as Later<typeof now.${name}_ec>;\n`,
    ),
  );
  const batches = Object.entries(LAPACK_BATCHES).flatMap(([family, { summary }]) =>
    PRECISIONS.map((precision) => precision + family + BATCH_SUFFIX).map(
      (name) => `/** ${summary} Resolves to how many entries of \`info\` are not 0. */
export const ${name}_ec = laterBatch('${name}') as Later<typeof now.${name}_ec>;\n`,
    ),
  );
  return `import { laterBatch } from '../promises/batches';
import { laterRoutine, type Later } from '../promises/routines';
import type * as now from './lapack';

export * from '../promises';

${[...declarations, ...batches].join('')}`;
}
