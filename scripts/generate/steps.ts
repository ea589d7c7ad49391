// Writes what the library's own drivers know of the kernels: the level 3 BLAS as steps, and the
// cut-offs between routes, which stand in the kernels' table of tuning parameters.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BLAS_ROUTINES, isOption, type BlasArgument } from '../../lib/catalog/blas';
import { CBLAS_OPTIONS } from '../../lib/blas/options';

/** A step's scalars are real. */
function typeOf({ kind }: BlasArgument): string {
  if (isOption(kind)) return [...CBLAS_OPTIONS[kind].letters].map((l) => `'${l}'`).join(' | ');
  return kind === 'array' ? 'Matrix' : 'number';
}

function blasSteps(): string {
  const families = BLAS_ROUTINES.filter(({ level, precision }) => level === 3 && precision === 'z');
  const types = families.map(({ name, arguments: all }) => {
    const passed = all.filter((argument) => !argument.name.startsWith('ld'));
    return `  ${name.slice(1)}: [${passed.map((each) => `${each.name}: ${typeOf(each)}`).join(', ')}];\n`;
  });
  const signatures = families.map(
    ({ name, arguments: all }) =>
      `  ${name.slice(1)}: '${all.map((each) => each.name).join(' ')}',\n`,
  );
  return `export interface BlasCalls<Matrix> {\n${types.join('')}}

export const BLAS_STEPS = {\n${signatures.join('')}};
`;
}

function routeParameters(): Record<string, string> {
  const table = readFileSync(join(__dirname, '../../native/kernels/tuning.h'), 'utf8');
  const routes = table.slice(
    table.indexOf('namespace routes {'),
    table.indexOf('// namespace routes'),
  );
  const constants = [...routes.matchAll(/^constexpr Index (\w+) = (\d+);/gm)];
  return Object.fromEntries(constants.map(([, name, value]) => [name, value]));
}

function tuning(): string {
  const constants = Object.entries(routeParameters());
  return constants.map(([name, value]) => `export const ${name} = ${value};\n`).join('');
}

export function stepFiles(): Record<string, string> {
  return { 'lib/generated/blas-steps.ts': blasSteps(), 'lib/generated/tuning.ts': tuning() };
}
