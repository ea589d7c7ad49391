// The report for a terminal, and in Markdown.
import type { Comparison } from '../results';
import { allTables, type Table } from './tables';

/** A path or a library's own words must not steer the terminal or break a row. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

function wrap(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line && line.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  }
  return lines;
}

function widthsOf(rows: string[][]): number[] {
  return rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
}

/** Only the last column wraps. */
function terminalTable({ title, note, header, rows }: Table, width: number): string {
  const cells = [header, ...rows].map((row) => row.map(printable));
  const widths = widthsOf(cells).slice(0, -1);
  const lines = cells.map((row) => {
    const start = `  ${widths.map((each, i) => row[i].padEnd(each + 2)).join('')}`;
    const last = wrap(row[widths.length], Math.max(30, width - start.length));
    return start + last.join(`\n${' '.repeat(start.length)}`);
  });
  return [title, ...(note ? wrap(note, width) : []), ...lines].join('\n');
}

export function terminalReport(comparison: Comparison, width = 100): string {
  return allTables(comparison)
    .map((table) => terminalTable(table, width))
    .join('\n\n');
}

function markdownTable({ title, note, header, rows }: Table): string {
  const escape = (text: string) => printable(text).replace(/[\\`*[\]<>|&~]|\b_|_\b/g, '\\$&');
  const cells = [header, ...rows].map((row) => row.map(escape));
  const widths = widthsOf(cells).map((width) => Math.max(3, width));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const lines = cells.map(
    (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`,
  );
  return [`### ${title}`, ...(note ? [note] : []), lines.join('\n')].join('\n\n');
}

export function markdownReport(comparison: Comparison): string {
  return `${allTables(comparison).map(markdownTable).join('\n\n')}\n`;
}
