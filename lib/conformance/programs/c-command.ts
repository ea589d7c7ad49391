// The shell command that builds a C program, and runs it on the library as this process has it.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileHolding } from '../../backend/bare';
import type { Backend } from '../../backend/library';
import type { Routine } from '../suite';
import { shellWord } from './text';

/** The variables that choose the library's threads, integers and kernels. */
function settingsOf({ name, path = '' }: Backend): Record<string, string | undefined> {
  const isOwn = (variable: string) =>
    variable === 'OMP_NUM_THREADS' || new RegExp(`^${name.toUpperCase()}_\\w+$`).test(variable);
  const own = Object.entries(process.env).filter(([variable]) => isOwn(variable));
  // Without Intel's OpenMP, MKL ends the process unless it is told to use no threads.
  const lacksOpenMp = name === 'mkl' && !existsSync(join(dirname(path), 'libiomp5.so'));
  return { ...(lacksOpenMp && { MKL_THREADING_LAYER: 'SEQUENTIAL' }), ...Object.fromEntries(own) };
}

/** The one that holds the routine comes first, so that its routine and its XERBLA are the ones called. */
function librariesFor(
  { path = '', lapackPath = path }: Backend,
  { name, group }: Routine,
): string[] {
  if (lapackPath === path) return [path];
  if (fileHolding(path, name) === lapackPath) return [lapackPath, path];
  return group === 'LAPACK' ? [path, lapackPath] : [path];
}

export function commandFor(backend: Backend, routine: Routine): string {
  const paths = librariesFor(backend, routine);
  // MKL needs libm, and a borrowed LAPACK this BLAS, although the program itself calls neither.
  const keepAll = process.platform === 'linux' ? ['-Wl,--no-as-needed'] : [];
  const build = ['cc repro.c', ...keepAll, ...paths.map(shellWord), '-lm -o repro'];
  const variables = {
    ...settingsOf(backend),
    LD_LIBRARY_PATH: [...new Set([backend.path ?? '', ...paths].map(dirname))].join(':'),
  };
  const run = Object.entries(variables).map(([name, value = '']) => `${name}=${shellWord(value)}`);
  return `${build.join(' ')} &&\n  ${run.join(' ')} ./repro`;
}
