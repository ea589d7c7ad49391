import { HEADER_LENGTH } from '../../../lib/checking/info-array';
import { callsModule } from './calls';
import { declarationsOf, isFloating, sitesOf } from './declarations';
import { fail, readVariants, type Variant } from './entries';
import { entryPointFiles } from './entry-point';
import { promisesEntryPoint } from './promises';
import { referencePage } from './reference';
import { signatureModule } from './signatures';

function byTopic(variants: readonly Variant[]): Map<string, Variant[]> {
  const topics = new Map<string, Variant[]>();
  for (const variant of variants)
    topics.set(variant.topic, [...(topics.get(variant.topic) ?? []), variant]);
  return topics;
}

function checkNames(variants: readonly Variant[]): void {
  const families = new Set(variants.map(({ family }) => family));
  const seen = new Set<string>();
  for (const variant of variants) {
    for (const { name } of variant.routines) {
      if (seen.has(name)) fail(variant, `${name} is described twice`);
      seen.add(name);
    }
    for (const { callee } of sitesOf(variant)) {
      if (!families.has(callee)) fail(variant, `it calls ${callee}, which has no entry`);
    }
  }
}

const isExported = ({ attributes }: Variant) => !attributes.has('internal');
const hasInfo = (variant: Variant) => declarationsOf(variant).some(({ kind }) => kind === 'info');
const namesOf = (variants: readonly Variant[]) =>
  `'${variants.flatMap(({ routines }) => routines.map(({ name }) => name)).join(' ')}'.split(' ')`;

function indexModule(variants: readonly Variant[]): string {
  const topics = [...byTopic(variants)].map(
    ([topic, members]) =>
      `  [${namesOf(members)}, () => (require('./${topic}') as { topic: Topic }).topic],\n`,
  );
  return `import type { Topic } from '../../catalog/signature';
export const TOPICS: readonly (readonly [readonly string[], () => Topic])[] = [\n${topics.join('')}];
export const EXPORTED: readonly string[] = ${namesOf(variants.filter(isExported))};
export const WATCHED: readonly string[] = ${namesOf(variants.filter((each) => hasInfo(each) && !each.attributes.has('unwatched')))};
`;
}

function limitsModule(variants: readonly Variant[]): string {
  const entries = variants.map(
    (variant) => declarationsOf(variant).filter(isFloating).length + sitesOf(variant).length,
  );
  return `/** An infoArray of this length serves every routine. */
export const MAX_INFO_ARRAY: number = ${HEADER_LENGTH + Math.max(...entries)};
`;
}

export function lapackFiles(): Record<string, string> {
  const variants = readVariants();
  checkNames(variants);
  const exported = variants.filter(isExported);
  const modules = [...byTopic(variants)].map(([topic, members]): [string, string] => [
    `lib/generated/signatures/${topic}.ts`,
    signatureModule(members),
  ]);
  return {
    ...Object.fromEntries(modules),
    'lib/generated/signatures/index.ts': indexModule(variants),
    'lib/generated/calls.ts': callsModule(variants),
    'lib/generated/limits.ts': limitsModule(variants),
    ...entryPointFiles(exported),
    'lib/generated/promises.ts': promisesEntryPoint(exported.filter(hasInfo)),
    'docs/reference.md': referencePage(byTopic(exported)),
  };
}
