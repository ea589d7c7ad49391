#!/usr/bin/env node
import { columns, EXIT, print, UsageError, warn, type Command } from './command';
import { packageVersion } from './version';

interface Entry {
  summary: string;
  /** Commands load on demand, so that `--help` works even where the addon does not. */
  load(): Promise<{ command: Command }>;
}

async function decomposition(name: 'eig' | 'svd' | 'lstsq') {
  return { command: (await import('./decompositions.js'))[name] };
}

const COMMANDS: Record<string, Entry> = {
  solve: { summary: 'solve A X = B, and locate any Inf or NaN', load: () => import('./solve.js') },
  lstsq: { summary: 'solve by least squares', load: () => decomposition('lstsq') },
  eig: { summary: 'find eigenvalues', load: () => decomposition('eig') },
  svd: { summary: 'find singular values', load: () => decomposition('svd') },
  check: { summary: "list a file's Inf and NaN entries", load: () => import('./check.js') },
  compare: {
    summary: 'show how each BLAS and LAPACK treats Inf and NaN',
    load: () => import('./compare.js'),
  },
  doctor: {
    summary: 'show which libraries were found and chosen',
    load: () => import('./doctor.js'),
  },
};

function help(): string {
  return `Usage: blas-ec COMMAND [options]

${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

'blas-ec COMMAND --help' describes a command, and 'blas-ec --version' gives the version.
Exit status: 0 clean, 1 the computation reported something, 2 bad usage or unreadable input.`;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new UsageError(`a command is needed\n\n${help()}`);
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (['--help', '-h', 'help'].includes(name)) print(help());
  else if (['--version', '-v'].includes(name)) print(packageVersion());
  else if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name].load()).command(name, args);
  else throw new UsageError(`unknown command '${name}'; try ${Object.keys(COMMANDS).join(', ')}`);
  return EXIT.clean;
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: Error) => {
    warn(error.message);
    process.exitCode = EXIT.unusable;
  },
);
