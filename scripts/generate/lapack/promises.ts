// Writes blas-ec/promises: the everyday functions, and each `_ec` routine's asynchronous form.
import type { Variant } from './entries';

export function promisesEntryPoint(variants: readonly Variant[]): string {
  const declarations = variants.flatMap(({ summary, routines }) =>
    routines.map(
      ({ name }) => `/** ${summary} Resolves to INFO. */
export const ${name}_ec = laterRoutine('${name}') as Later<typeof now.${name}_ec>;\n`,
    ),
  );
  return `import { laterRoutine, type Later } from '../promises/routines';
import type * as now from './lapack';

export * from '../promises';

${declarations.join('')}`;
}
