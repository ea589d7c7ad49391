import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { compare } from './support';

const { folder, file } = scratchFolder();

function library(name, source) {
  const path = join(folder, `${name}.so`);
  execFileSync('cc', ['-shared', '-fPIC', file(`${name}.c`, source), '-o', path]);
  return path;
}

const ABORTS = '#include <stdlib.h>\n__attribute__((constructor)) void f(void) { abort(); }';
const baseline = (name, text) => ['--baseline', file(name, text)];

describe.concurrent('blas-ec compare', () => {
  it.each([
    ['a text file', () => [file('notes.txt', 'hello')], /notes\.txt cannot be loaded as a library/],
    ['a library that is no BLAS', () => [library('other', 'int x;')], /other\.so is not a BLAS/],
    [
      'a library that dies on loading',
      () => [library('dies', ABORTS)],
      /dies\.so would end the process/,
    ],
    ['a missing file', () => [join(folder, 'absent.so')], /absent\.so: no such file/],
    ['an unknown name', () => ['openbals'], /openbals.*not a back end/],
    ['an unknown routine', () => ['--routine', 'dgemn'], /no suite has a routine 'dgemn'/],
    ['an unknown suite', () => ['--suite', 'all'], /no suite 'all'; there are values/],
    ['an unknown standard', () => ['--fail-on', 'all'], /--fail-on takes wrong or any, not 'all'/],
    ['a missing baseline', () => ['--baseline', join(folder, 'no.json')], /no\.json: no such file/],
    ['a baseline that is no JSON', () => baseline('a.json', '{'), /baseline .*a\.json/],
    ['other JSON', () => baseline('b.json', '{"version":1,"backends":[{}]}'), /not the output/],
    ['a baseline of another version', () => baseline('c.json', '{"version":0}'), /version is 0/],
  ])('refuses %s', async (_, args, message) => {
    const { status, stdout, stderr } = await compare(args());
    expect(stderr).toMatch(message);
    expect([status, stdout]).toEqual([2, '']);
  });

  it('takes builtin, and routines by name or by family', async () => {
    const args = ['builtin', '--routine', 'ZHEMV', '--routine', 'rotm', '--json'];
    const { status, stdout } = await compare(args, { BLAS_EC_FLAGS: '2,3' });
    const { version, backends } = JSON.parse(stdout);
    expect([status, version, backends[0].name]).toEqual([0, 1, 'builtin']);
    const names = backends[0].consistent.routines.map(({ name }) => name);
    expect(names).toEqual(['srotm', 'drotm', 'zhemv']);
  });

  it('still prints the tables when it cannot write a file', async () => {
    const page = join(folder, 'no/such/page.html');
    const { status, stdout, stderr } = await compare([
      'builtin',
      '--routine',
      'ddot',
      '--html',
      page,
    ]);
    expect(stdout).toMatch(/all, through blas-ec +0 of \d+/);
    expect(stderr).toContain(`cannot write ${page}`);
    expect(status).toBe(2);
  });
});
