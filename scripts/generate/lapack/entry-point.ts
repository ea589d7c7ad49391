// Writes blas-ec/lapack: a typed, documented name for each routine, linked on its first call.
import { BATCH_SUFFIX, batchArrayKind, LAPACK_BATCHES } from '../../../lib/catalog/batches';
import { arrayTypeOf, isComplex, PRECISIONS, type Precision } from '../../../lib/catalog/precision';
import { declarationsOf, type Declaration } from './declarations';
import type { Variant } from './entries';

function scalarType(type: string, precision: Precision): string {
  if (type === 'letter') return 'string';
  if (type === 'bool') return 'boolean';
  return type === 'C' || (type === 'T' && isComplex(precision)) ? 'Complex' : 'number';
}

function arrayType({ type, intent }: Declaration, precision: Precision): string {
  if (type === 'letter') return intent === 'out' ? 'Uint8Array' : 'Uint8Array | string';
  if (type === 'int' || type === 'bool') return 'Int32Array';
  return type === 'S' ? 'Float32Array' : arrayTypeOf(precision).name;
}

function parameterOf(argument: Declaration, precision: Precision): string {
  const { name, kind, type, details, clauses } = argument;
  if (kind === 'scalar') return `${name}: ${scalarType(type, precision)}`;
  const parameters = details.map((detail, i) => `${'xyz'[i]}: ${scalarType(detail, precision)}`);
  const declared =
    kind === 'array' ? arrayType(argument, precision) : `((${parameters.join(', ')}) => boolean)`;
  return `${name}: ${declared}${clauses.if ? ' | null' : ''}`;
}

interface Export {
  readonly name: string;
  readonly doc: string;
  readonly type: string;
}

function bothForms(name: string, summary: string, parameters: string, value: string): Export[] {
  const extras = 'flagReport: FlagReport, infoArray?: Int32Array | null, context?: Context | null';
  return [
    { name, doc: `${summary} Returns ${value}.`, type: `(${parameters}) => number` },
    {
      name: `${name}_ec`,
      doc: `${summary} Checks for Inf and NaN, and returns ${value}.`,
      type: `(${parameters}, ${extras}) => number`,
    },
  ];
}

function exportsOf(variant: Variant): Export[] {
  const all = declarationsOf(variant);
  const passed = all.filter(({ index }) => index >= 0);
  const returns = variant.attributes.get('returns')?.text;
  const hasInfo = all.some(({ kind }) => kind === 'info');
  const { summary } = variant;
  return variant.routines.flatMap(({ name, precision }) => {
    const parameters = passed.map((argument) => parameterOf(argument, precision)).join(', ');
    const value = returns ? scalarType(returns, precision) : 'void';
    if (!hasInfo) return [{ name, doc: summary, type: `(${parameters}) => ${value}` }];
    return bothForms(name, summary, parameters, 'INFO');
  });
}

const BATCHES = Object.entries(LAPACK_BATCHES).flatMap(([family, { parameters, summary }]) =>
  PRECISIONS.flatMap((precision) => {
    const arrays = { float: arrayTypeOf(precision).name, int: 'Int32Array' };
    const typed = parameters.split(' ').map((name) => {
      const kind = batchArrayKind(name);
      const scalar = name === 'uplo' ? 'string' : 'number';
      return `${name}: ${kind ? arrays[kind] : scalar}`;
    });
    const value = 'how many entries of `info` are not 0';
    return bothForms(precision + family + BATCH_SUFFIX, summary, typed.join(', '), value);
  }),
);

export function entryPointFiles(variants: readonly Variant[]): Record<string, string> {
  const routines = [...variants.flatMap(exportsOf), ...BATCHES];
  const names = routines.map(({ name }) => name);

  // The routines are only declared, and made by a loop, which keeps the JavaScript quick to load.
  const source = `import type { Complex } from '../catalog/precision';
import type { Context } from '../checking/context';
import type { FlagReport } from '../checking/flags';
import { lapackRoutine, legacyRoutine } from '../lapack/routine';

export { queryWorkspace } from '../lapack/routine';
export type { WorkspaceQuery } from '../lapack/vendor/workspace-query';

${routines.map(({ name, doc, type }) => `/** ${doc} */\nexport declare const ${name}: ${type};\n`).join('')}
for (const name of '${names.join(' ')}'.split(' ')) {
  exports[name] = name.endsWith('_ec') ? lapackRoutine(name.slice(0, -3)) : legacyRoutine(name);
}
`;

  // Node is slow to find thousands of names in CommonJS, so `import` gets a module that lists them.
  const wrapper = `import { createRequire } from 'node:module';
const lapack = createRequire(import.meta.url)('./lapack.js');
export default lapack;
export const { queryWorkspace, ${names.join(', ')} } = lapack;
`;
  return {
    'lib/generated/lapack.ts': source,
    'dist/generated/lapack.mjs': wrapper,
    'dist/generated/lapack.d.mts': `export * from './lapack.js';\nexport * as default from './lapack.js';\n`,
  };
}
