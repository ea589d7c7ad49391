import { COLOURS } from '#lib/conformance/report/style';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { runColumn } from '#lib/conformance/run/supervisor';
import { selectSuites } from '#lib/conformance/suites/index';
import { scratchFolder } from '../support/scratch';
import { thorough } from '../support/tiers';
import { buildBrokenBlas, CLI, compare, routineIn } from './support';

const { folder } = scratchFolder();
const MARKUP = `<img src=x onerror="alert('x')">&amp;|*`;
const library = join(folder, MARKUP, 'libbroken.so');
const [page, markdown, picture] = ['report.html', 'report.md', 'map.svg'].map((name) =>
  join(folder, name),
);

beforeAll(() => void buildBrokenBlas(library));

describe('a deliberately broken library', () => {
  let run, backend;

  beforeAll(async () => {
    const routines = 'ddot,dscal,daxpy,dcopy,dasum,srotg,drotg,srotmg,dgemm';
    const files = ['--html', page, '--markdown', markdown, '--svg', picture];
    run = await compare([library, '--routine', routines, '--json', ...files]);
    [backend] = JSON.parse(run.stdout).backends;
  });

  it.each([
    ['ddot', []],
    ['dscal', ['lost']],
    ['daxpy', ['leaked']],
    ['dcopy', ['overwrote']],
    ['dasum', ['leaked', 'wrong']],
    ['srotg', ['crash']],
    ['drotg', ['exit']],
    ['srotmg', ['hang']],
  ])('has in %s the faults %j', (name, faults) => {
    expect(Object.keys(routineIn(backend.raw, name).faults).sort()).toEqual(faults);
  });

  it('is asked no more of a kind that was fatal, and its last words are kept', () => {
    const { failed, skipped, examples } = routineIn(backend.raw, 'drotg');
    expect(failed).toBe(3);
    expect(skipped).toBeGreaterThan(100);
    expect(examples[0].outputs[0].actual).toBe('exited with status 0, printing: <b>giving up</b>');
  });

  it('goes by the name of its file', () => {
    expect(backend).toMatchObject({ name: 'unknown', title: 'libbroken.so' });
  });

  it('is not blamed for a routine that it lacks', () => {
    expect(routineIn(backend.raw, 'dgemm')).toBeUndefined();
  });

  it('is clean through blas-ec, and so the status is 0', () => {
    expect(backend.consistent.routines).toHaveLength(9);
    expect([backend.consistent.failed, run.status]).toEqual([0, 0]);
    expect(run.stderr).toMatch(/100%/);
  });

  it('gets the smallest failing input, and a C program that shows the same result', () => {
    const [{ inputs, outputs, snippet }] = routineIn(backend.raw, 'dscal').examples;
    expect(inputs.map(({ name, rows }) => `${name}=${rows}`).join(' ')).toMatch(
      /^n=1 factor=0 x=(NaN|-?Inf) incx=1$/,
    );
    expect(outputs).toEqual([{ name: 'x(1)', expected: 'Inf or NaN', actual: '0', fault: 'lost' }]);
    writeFileSync(join(folder, 'repro.c'), snippet.source);
    const printed = execFileSync('sh', ['-c', snippet.command], { cwd: folder, encoding: 'utf8' });
    expect(printed).toBe('x[0] = 0\n');
  });

  it('is drawn with a cell for each family, bare and through blas-ec', () => {
    const svg = readFileSync(picture, 'utf8');
    const legend = Object.values(COLOURS);
    const fills = [...svg.matchAll(/<path [^>]*fill="(#\w+)"/g)].map(([, fill]) => fill);
    const families = new Set(backend.consistent.routines.map(({ family }) => family)).size;
    expect(fills.slice(0, families)).toContain(COLOURS.fatal);
    expect(fills.slice(-families - legend.length)).toEqual([
      ...Array(families).fill(COLOURS.clean),
      ...legend,
    ]);
    expect(svg.indexOf('</svg>')).toBe(svg.length - '</svg>'.length);
  });

  it('has its path and its words stay text in the page and in Markdown', () => {
    expect(backend.path).toBe(library);
    const html = readFileSync(page, 'utf8');
    expect(html).not.toMatch(/<img|<b>giving|<script/);
    const decoded = html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
    expect(decoded).toContain(`<td>${library}</td>`);
    expect(readFileSync(markdown, 'utf8')).toContain(String.raw`\>\&amp;\|\*/libbroken.so`);
  });
});

describe.concurrent('a library that misbehaves otherwise', () => {
  thorough(it)('is found to hang when it sleeps for ever', async () => {
    const suites = selectSuites(['rotations'], ['slartgp']);
    const { faults, routines } = await runColumn({ selector: library, subject: 'raw', suites });
    expect(faults.hang).toBe(1);
    expect(routines[0].examples[0].outputs[0].actual).toMatch(/still waiting/);
  });

  it.runIf(process.platform === 'linux')(
    'leaves no child behind when the run is ended',
    async () => {
      const run = spawn(process.execPath, [CLI, 'compare', library, '--routine', 'slartgp']);
      const sleeper = await vi.waitFor(
        () => {
          const children = readFileSync(`/proc/${run.pid}/task/${run.pid}/children`, 'utf8');
          const wchan = (pid) => readFileSync(`/proc/${pid}/wchan`, 'utf8');
          return children
            .match(/\d+/g)
            .find((pid) => /pause/.test(wchan(pid)))
            .trim();
        },
        { timeout: 60_000 },
      );
      run.kill('SIGTERM');
      expect(await once(run, 'close')).toEqual([null, 'SIGTERM']);
      await vi.waitFor(() => expect(stateOf(sleeper)).toMatch(/gone|Z/), { timeout: 10_000 });
    },
  );
});

function stateOf(pid) {
  try {
    return /\) (\w)/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))[1];
  } catch {
    return 'gone';
  }
}

describe('--baseline', () => {
  const sound = join(folder, 'libsound.so');
  const [good, bad] = ['good.json', 'bad.json'].map((name) => join(folder, name));
  const narrowed = (path, ...args) => compare([path, '--routine', 'dscal,daxpy', ...args]);

  beforeAll(async () => {
    buildBrokenBlas(sound, '-DSOUND');
    const runs = await Promise.all([narrowed(sound, '--json'), narrowed(library, '--json')]);
    [good, bad].forEach((path, i) => writeFileSync(path, runs[i].stdout));
  });

  it('fails on a new fault, and names that alone', async () => {
    const { status, stdout } = await narrowed(library, '--baseline', good);
    expect(status).toBe(1);
    const regressions = stdout.slice(stdout.indexOf('Regressions'));
    expect(regressions).toMatch(/dscal +propagation, among zeros: \d+ cases pass where \d+ did/);
    expect(regressions).not.toContain('daxpy');
  });

  it('passes a build that is better, although it still has faults', async () => {
    const { status, stdout } = await narrowed(sound, '--baseline', bad, '--json');
    const { regressions, backends } = JSON.parse(stdout);
    expect([status, regressions]).toEqual([0, []]);
    expect(backends[0].raw.failed).toBeGreaterThan(0);
  });
});
