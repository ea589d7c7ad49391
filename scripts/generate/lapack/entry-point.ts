// Writes blas-ec/lapack: a typed, documented name for each routine, linked on its first call.
import { arrayTypeOf, isComplex, type Precision } from '../../../lib/catalog/precision';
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

function exportsOf(variant: Variant): string[] {
  const all = declarationsOf(variant);
  const passed = all.filter(({ index }) => index >= 0);
  const returns = variant.attributes.get('returns')?.text;
  const hasInfo = all.some(({ kind }) => kind === 'info');
  return variant.routines.flatMap(({ name, precision }) => {
    const parameters = passed.map((argument) => parameterOf(argument, precision)).join(', ');
    const value = returns ? scalarType(returns, precision) : 'void';
    const declare = (suffix: string, doc: string, type: string, maker: string) =>
      `/** ${variant.summary}${doc} */\nexport const ${name}${suffix} = ${maker}('${name}') as ${type};\n`;
    if (!hasInfo) return [declare('', '', `(${parameters}) => ${value}`, 'legacyRoutine')];
    const extras =
      'flagReport: FlagReport, infoArray?: Int32Array | null, context?: Context | null';
    return [
      declare('', ' Returns INFO.', `(${parameters}) => number`, 'legacyRoutine'),
      declare(
        '_ec',
        ' Checks for Inf and NaN, and returns INFO.',
        `(${parameters}, ${extras}) => number`,
        'lapackRoutine',
      ),
    ];
  });
}

export function entryPoint(variants: readonly Variant[]): string {
  return `import type { Complex } from '../catalog/precision';
import type { Context } from '../checking/context';
import type { FlagReport } from '../checking/flags';
import { lapackRoutine, legacyRoutine } from '../lapack/routine';

export { queryWorkspace, type WorkspaceQuery } from '../lapack/workspace-query';

${variants.flatMap(exportsOf).join('')}`;
}
