// Writes the reference page: each routine's arguments, INFO codes and infoArray entries.
import { HEADER_LENGTH } from '../../../lib/checking/info-array';
import { declarationsOf, isFloating, sitesOf, type Declaration } from './declarations';
import type { Variant } from './entries';

const code = (text: string) => `\`${text.replaceAll('|', '\\|')}\``;

function table(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => '---'), ...rows];
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

function describeArgument({
  kind,
  type,
  role,
  intent,
  details,
  letters,
  clauses,
}: Declaration): string {
  const dimensions = details.length > 0 ? `[${details.join(', ')}]` : '';
  let form: string = role ?? type;
  if (kind === 'array') form = `${intent} ${type}${dimensions}`;
  if (kind === 'select') form = 'function';
  const { if: condition, legal, holds, reads = holds, defines = holds } = clauses;
  const notes = Object.entries({
    'one of': letters,
    'referenced if': condition,
    'legal if': legal,
    reads,
    defines,
  });
  return [
    code(form),
    ...notes.flatMap(([label, text]) => (text ? [`${label} ${code(text)}`] : [])),
  ].join('; ');
}

function describeChecks(variant: Variant, all: Declaration[], info: Declaration): string {
  const [last] = info.details;
  let used = 0;
  const nextCode = () => {
    used++;
    if (/^\d+$/.test(last)) return String(Number(last) + used);
    return code(/[?<>]/.test(last) ? `(${last}) + ${used}` : `${last} + ${used}`);
  };
  const operands = all
    .filter(isFloating)
    .map(({ name, position, intent = 'in' }) => [
      name.toUpperCase(),
      intent === 'out' ? '' : String(-position),
      intent === 'in' ? '' : nextCode(),
    ]);
  const sites = sitesOf(variant).map(({ callee, part }) => [
    `calls to ${callee}${part ? ` (${part})` : ''}`,
    '',
    nextCode(),
  ]);
  const rows = [...operands, ...sites].map((cells, i) => [String(HEADER_LENGTH + i), ...cells]);
  const legacy = info.clauses.means
    ? `INFO from 1 to ${code(last)}: ${info.clauses.means}.\n\n`
    : '';
  const illPosed = variant.attributes.has('ill-posed')
    ? 'Exceptional input returns at once with its negative INFO and NaN outputs.\n\n'
    : '';
  return (
    legacy + illPosed + table(['infoArray index', 'for', 'INFO on entry', 'INFO on exit'], rows)
  );
}

function section(variant: Variant): string {
  const all = declarationsOf(variant);
  const passed = all.filter(({ index }) => index >= 0);
  const info = all.find(({ kind }) => kind === 'info');
  const rows = passed.map((argument) => [
    String(argument.position),
    argument.name,
    describeArgument(argument),
  ]);
  return `### ${variant.routines.map(({ name }) => name).join(', ')}

${variant.summary}

${table(['position', 'argument', ''], rows)}
${info ? describeChecks(variant, all, info) : 'It has no INFO, and so no `_ec` form.\n'}`;
}

export function referencePage(topics: ReadonlyMap<string, readonly Variant[]>): string {
  const chapters = [...topics].map(
    ([topic, variants]) =>
      `## ${topic.replaceAll('-', ' ')}\n\n${variants.map(section).join('\n')}`,
  );
  return `# LAPACK reference

Built from the catalog by \`npm run build\`. [catalog.md](catalog.md) explains the notation, and
[checking.md](checking.md) the codes. Positions are Netlib's, which negative INFO values name.

${chapters.join('\n')}`;
}
