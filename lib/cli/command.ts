import { parseArgs } from 'node:util';

export const EXIT = { clean: 0, reported: 1, unusable: 2 } as const;

/** A mistake in the arguments or the input. It is printed without a stack, and the status is 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export interface Option {
  help: string;
  /** What the help calls the option's value, such as `FILE`. An option without one is a switch. */
  value?: string;
  short?: string;
  /** Whether it may be repeated, to give a list. */
  multiple?: true;
}

export type Options = Record<string, Option>;

export type OptionValues<Table extends Options> = {
  [Name in keyof Table]?: Table[Name] extends { multiple: true }
    ? string[]
    : Table[Name] extends { value: string }
      ? string
      : boolean;
};

interface Definition<Table extends Options> {
  /** As the usage line shows them, such as `A [B]`. */
  operands: string;
  /** The fewest and the most operands. */
  arity: readonly [number, number];
  description: string;
  options: Table;
  /** Returns the exit status. */
  run(operands: string[], options: OptionValues<Table>): number | Promise<number>;
}

export type Command = (name: string, args: string[]) => number | Promise<number>;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`blas-ec: ${text}\n`);
}

/** Lays rows out in aligned columns. */
export function columns(rows: readonly (readonly string[])[], indent = '  '): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  }
  const pad = (cell: string, i: number) => cell.padEnd(widths[i]);
  return rows.map((row) => (indent + row.map(pad).join('  ')).trimEnd()).join('\n');
}

function describeOptions(options: Options): string {
  return columns(
    Object.entries(options).map(([name, { short, value, help }]) => [
      `${short ? `-${short},` : '   '} --${name} ${value ?? ''}`,
      help,
    ]),
  );
}

/** parseArgs takes the -1 of `--what -1` for an option unless the two are joined. */
function joinNegativeValues(args: string[]): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    if (/^-\d/.test(arg) && /^--[^=]+$/.test(joined.at(-1) ?? '')) {
      joined[joined.length - 1] += `=${arg}`;
    } else joined.push(arg);
  }
  return joined;
}

function parse(args: string[], options: Options) {
  const entries = Object.entries(options).map(([name, { value, short, multiple }]) => {
    const type = value ? ('string' as const) : ('boolean' as const);
    return [name, { type, multiple: multiple ?? false, ...(short && { short }) }] as const;
  });
  try {
    return parseArgs({
      args: joinNegativeValues(args),
      options: Object.fromEntries(entries),
      allowPositionals: true,
    });
  } catch (error) {
    throw new UsageError((error as Error).message.split(/\.\s/)[0]);
  }
}

/** Gives a command its argument parsing and its `--help`. */
export function defineCommand<const Table extends Options>(definition: Definition<Table>): Command {
  const options = { ...definition.options, help: { short: 'h', help: 'show this help' } };
  return (name, args) => {
    const usage = ['blas-ec', name, definition.operands, '[options]'].filter(Boolean).join(' ');
    const { values, positionals } = parse(args, options);
    if (values.help) {
      print(`Usage: ${usage}\n\n${definition.description}\n\n${describeOptions(options)}`);
      return EXIT.clean;
    }
    const [fewest, most] = definition.arity;
    if (positionals.length < fewest) throw new UsageError(`too few arguments; usage: ${usage}`);
    if (positionals.length > most) {
      throw new UsageError(`unexpected argument '${positionals[most]}'; usage: ${usage}`);
    }
    return definition.run(positionals, values as OptionValues<Table>);
  };
}
