// What the maintainer of a library that blas-ec has never heard of relies on.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { titlesOf } from '#lib/conformance/titles';
import { BACKENDS } from '../support/backends';
import { root } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { tryPrograms } from './programs';
import { buildBrokenBlas, CLI, compare, routineIn } from './support';

const { folder, file } = scratchFolder();
const [broken, sound] = ['libbroken.so', 'libsound.so'].map((name) => join(folder, name));

beforeAll(() => {
  buildBrokenBlas(broken);
  buildBrokenBlas(sound, '-DSOUND');
});

async function resultsOf(library, routines) {
  const { status, stdout } = await compare([library, '--routine', routines, '--json']);
  return { status, stdout, ...JSON.parse(stdout).backends[0] };
}

describe('--fail-on', () => {
  it.each([
    ['ddot', 'any', 0],
    ['dscal', 'wrong', 0],
    ['dscal', 'any', 1],
    ['dasum', 'wrong', 1],
  ])('on %s, with %s, gives the status %i', async (routine, standard, expected) => {
    const { status, stderr } = await compare([broken, '--routine', routine, '--fail-on', standard]);
    expect(status).toBe(expected);
    expect(new RegExp(`libbroken.so fails: .*${routine}`).test(stderr)).toBe(expected === 1);
  });
});

describe('a routine that the baseline lacks', () => {
  let args;
  beforeAll(async () => {
    const baseline = file('ddot.json', (await resultsOf(broken, 'ddot')).stdout);
    args = [broken, '--routine', 'ddot,dasum', '--baseline', baseline];
  });

  it('is named, with its failures, and is no regression', async () => {
    const page = join(folder, 'lacking.html');
    const { status, stdout, stderr } = await compare([...args, '--html', page]);
    expect(stderr).toContain('libbroken.so: the baseline lacks cases of dasum, so');
    expect(stdout).toMatch(
      /Not in the baseline[^]*libbroken.so, bare +[1-9]\d* of \d+ +[1-9]\d* +dasum/,
    );
    expect(readFileSync(page, 'utf8')).toContain('Not in the baseline');
    expect(status).toBe(0);
  });

  it('is in the JSON, and counts for --fail-on', async () => {
    const { status, stdout } = await compare([...args, '--json', '--fail-on', 'wrong']);
    const { regressions, uncompared } = JSON.parse(stdout);
    expect(uncompared.map(({ column, routine }) => `${column} ${routine}`)).toEqual([
      'raw dasum',
      'consistent dasum',
    ]);
    expect([status, regressions]).toEqual([1, []]);
  });
});

// The file is what commit 9092ee4 printed for these routines of Netlib and of the sound library.
describeIf(BACKENDS.netlib, 'a baseline from the first release', INSTALL, () => {
  const routines = 'dscal,dger,idamax,dnrm2,zrotg,dladiv,dgeev';
  const baseline = join(import.meta.dirname, 'baseline-9092ee4.json');
  const against = async (library) => {
    const run = await compare([
      'netlib',
      library,
      '--routine',
      routines,
      '--baseline',
      baseline,
      '--json',
    ]);
    return { ...run, ...JSON.parse(run.stdout) };
  };

  it('passes the same libraries, wherever they now lie, and says which cases are new', async () => {
    const { status, stderr, regressions, uncompared } = await against(sound);
    expect([status, regressions]).toEqual([0, []]);
    expect(stderr).not.toContain('has nothing on');
    const novel = new Set(uncompared.map(({ routine, suites }) => `${routine} ${suites}`));
    expect(novel).toEqual(new Set(['dgeev bounds']));
  });

  it('fails a library that has got worse', async () => {
    const { status, regressions } = await against(broken);
    const worse = new Set(regressions.map(({ backend, routine }) => `${backend} ${routine}`));
    expect([status, worse]).toEqual([1, new Set(['libbroken.so dscal'])]);
  });
});

// Where an increment is 0, its zdotc returns a variable that it never set.
describeIf(BACKENDS.atlas, 'the stack beneath a call', INSTALL, () => {
  it('is soiled, unless the baseline is from a release that left it alone', async () => {
    const SOIL = /1\.38241720848787\d*e306/;
    const { stdout } = await resultsOf('atlas', 'zdotc');
    expect(stdout).toMatch(SOIL);
    const against = async (name, saved) => {
      const baseline = file(name, JSON.stringify(saved));
      return (await compare(['atlas', '--routine', 'zdotc', '--baseline', baseline, '--json']))
        .stdout;
    };
    const saved = JSON.parse(stdout);
    expect(await against('new.json', saved)).toMatch(SOIL);
    expect(await against('old.json', { ...saved, soilsStack: undefined })).not.toMatch(SOIL);
  });
});

describe('the name of a library', () => {
  it("is its file's in doctor, which lists it among those found", () => {
    const env = { ...process.env, BLAS_EC_BACKEND: broken };
    const { stdout } = spawnSync(process.execPath, [CLI, 'doctor'], { env, encoding: 'utf8' });
    expect(stdout).toMatch(/^back end +libbroken\.so, named by/m);
    expect(stdout).toMatch(/^\* +libbroken\.so .*libbroken\.so$/m);
    expect(stdout).not.toContain('unknown');
  });

  it('has its version, or else a number, when another shares it', () => {
    const backends = [
      ['openblas', '0.3.21', 32],
      ['openblas', '0.3.34', 32],
      ['openblas', '0.3.34', 32],
      ['openblas', '0.3.33', 64],
    ].map(([name, version, integerBits]) => ({ name, version, integerBits }));
    expect(titlesOf(backends)).toEqual([
      'openblas 0.3.21',
      'openblas 0.3.34',
      'openblas 0.3.34 (2)',
      'openblas64',
    ]);
  });
});

describe('a routine that leaves its arrays', () => {
  let status, raw, consistent;
  beforeAll(
    async () => void ({ status, raw, consistent } = await resultsOf(broken, 'dgeql2,dlartgp')),
  );

  it('is found bare, with the array and the distance', () => {
    const [{ inputs, outputs }] = routineIn(raw, 'dgeql2').examples;
    const n = Number(inputs.find(({ name }) => name === 'n').rows);
    expect(outputs).toMatchObject([
      { name: `memory past work(${n})`, actual: `written, as far as work(${n + 1})` },
    ]);
  });

  it('is found through blas-ec, with a program that crashes too', () => {
    const [{ fault, snippet }] = routineIn(consistent, 'dgeql2').examples;
    expect([fault, status]).toEqual(['crash', 1]);
    const env = { ...process.env, BLAS_EC_BACKEND: broken };
    const options = { cwd: root, env, timeout: 60_000 };
    expect(spawnSync(process.execPath, ['-e', snippet.source], options).signal).toBe('SIGSEGV');
  });

  it('has crashed, not hung, if it keeps busy out there', () => {
    expect(Object.keys(routineIn(raw, 'dlartgp').faults)).toEqual(['crash']);
  });

  it('has C programs that show it', async () => {
    expect(await tryPrograms(raw, folder)).toEqual({ count: 2, failures: [] });
  });
});

it.each([
  ['f2c', ['-DF2C']],
  ['suffixed', ['-DINTEGER=int64_t', '-DSUFFIX=_64_']],
])('writes C programs in the ABI of a library that is %s', async (name, macros) => {
  const [source, library] = [join(root, 'test/backend/mock-blas.c'), join(folder, `lib${name}.so`)];
  execFileSync('cc', ['-shared', '-fPIC', ...macros, source, '-o', library]);
  // It takes no care over negative increments.
  const { raw } = await resultsOf(library, 'sdot,zdotc');
  expect(raw.routines.map(({ examples }) => examples.length > 0)).toEqual([true, true]);
  expect((await tryPrograms(raw, folder)).failures).toEqual([]);
});
