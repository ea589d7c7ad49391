// Which engine serves, and what is said when the addon cannot.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root, runNode } from '../support/child';
import { scratchFolder } from '../support/scratch';
import { describeWithWasm } from '../support/wasm';

const { file } = scratchFolder();
const ADDON = join(root, 'build/Release/blas_ec.node');

/** The package as it is installed, with no addon. */
function installed(name, { hasWasm = true } = {}) {
  const folder = file(`${name}/node_modules/blas-ec`);
  const filter = (path) => !/bundles$|\.d\.ts$/.test(path);
  cpSync(join(root, 'dist'), join(folder, 'dist'), { recursive: true, filter });
  cpSync(join(root, 'package.json'), join(folder, 'package.json'));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  if (!hasWasm)
    writeFileSync(join(folder, 'dist/generated/wasm-module.js'), "exports.PACKED_MODULE = '';");
  return { cwd: file(name), folder };
}

const SOLVES = `const ec = require('blas-ec');
  new (require('node:worker_threads').Worker)('require("blas-ec")', { eval: true });
  require('blas-ec/promises').det([[7]]).then((det) => console.log(ec.getEngine(), ec.solve([[2]], [6]), det));`;

function run(cwd, env = {}, args = ['-e', SOLVES]) {
  const unset = { BLAS_EC_ENGINE: undefined, BLAS_EC_BACKEND: undefined, FORCE_COLOR: '0' };
  return runNode(args, { cwd, env: { ...unset, TMPDIR: file(''), ...env } });
}

const warningsIn = (stderr) => stderr.match(/\[BLAS_EC_NO_ADDON\]/g)?.length ?? 0;

/** An addon in C, which has this for the body of its initialiser. */
function addonThat(name, body) {
  const source = file(
    `${name}.c`,
    `void* napi_register_module_v1(void* env, void* exports) { ${body} }`,
  );
  execFileSync('cc', ['-shared', '-fPIC', '-o', file(`${name}.node`), source]);
  return file(`${name}.node`);
}

it('takes the addon when it loads, and says nothing', () => {
  expect(run(root)).toMatchObject({ stdout: 'native [ 3 ] 7\n', stderr: '' });
});

it('refuses an engine that there is not', () => {
  expect(run(root, { BLAS_EC_ENGINE: 'gpu' }).stderr).toContain(
    "must be native or wasm, not 'gpu'",
  );
});

describe('a copy with neither engine', () => {
  const { cwd, folder } = installed('neither', { hasWasm: false });

  it('lists what it tried, and the commands that mend it', () => {
    const { status, stderr } = run(cwd);
    expect(status).toBe(1);
    expect(stderr).toContain("code: 'ERR_BLAS_EC_LOAD'");
    expect(stderr).toContain(`${folder}/prebuilds/${process.platform}-${process.arch}: no addon`);
    expect(stderr).toContain(`node "${folder}/scripts/install.mjs"`);
    expect(stderr).toContain('npm run build:wasm');
  });

  it('has doctor say the same, with no trace of the stack', () => {
    const { status, stderr } = run(cwd, {}, [join(folder, 'dist/cli/main.js'), 'doctor']);
    expect([status, /^ +at /m.test(stderr)]).toEqual([2, false]);
    expect(stderr).toMatch(/cannot load its addon.\nTried:\n.*build.Release/);
  });

  it.each(['native', 'wasm'])('says so when %s is named', (BLAS_EC_ENGINE) => {
    expect(run(cwd, { BLAS_EC_ENGINE }).stderr).toContain(
      `BLAS_EC_ENGINE is ${BLAS_EC_ENGINE}, but`,
    );
  });
});

describeWithWasm('WebAssembly serves', () => {
  const { cwd, folder } = installed('no-addon');

  it('when there is no addon, with one warning for the process and its workers', () => {
    const { stdout, stderr } = run(cwd);
    expect([stdout, warningsIn(stderr)]).toEqual(['wasm [ 3 ] 7\n', 1]);
    expect(stderr).toMatch(/one thread.*vendor's library.\nTried:\n.*no addon[^]*install\.mjs/);
  });

  it('silently when it is named', () => {
    const ran = run(root, { BLAS_EC_ENGINE: 'wasm' });
    expect(ran).toMatchObject({ stdout: 'wasm [ 3 ] 7\n', stderr: '' });
  });

  it('never when the addon is named', () => {
    expect(run(cwd, { BLAS_EC_ENGINE: 'native' })).toMatchObject({ status: 1, stdout: '' });
  });

  it('and doctor says why', () => {
    const { status, stdout } = run(cwd, {}, [join(folder, 'dist/cli/main.js'), 'doctor']);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /engine +wasm, since the addon cannot be loaded[^]*Tried:[^]*install\.mjs/,
    );
    expect(stdout).not.toMatch(/undefined|apt install/);
  });

  it('when the prebuilt addon is damaged', () => {
    const damaged = installed('damaged');
    const prebuilds = join(damaged.folder, `prebuilds/${process.platform}-${process.arch}`);
    mkdirSync(prebuilds, { recursive: true });
    writeFileSync(join(prebuilds, 'blas-ec.node'), 'no library');
    const { stdout, stderr } = run(damaged.cwd);
    expect(stdout).toBe('wasm [ 3 ] 7\n');
    expect(stderr).toMatch(/blas-ec\.node: \w/);
  });

  it('when an addon for musl crashes in its self-test', () => {
    const alpine = installed('alpine');
    const target = join(alpine.folder, `prebuilds/linux-${process.arch}/blas-ec.musl.node`);
    cpSync(addonThat('traps', '__builtin_trap();'), target);
    const { stdout, stderr } = run(alpine.cwd, { LIBC: 'musl' });
    expect([stdout, warningsIn(stderr)]).toEqual(['wasm [ 3 ] 7\n', 1]);
    expect(stderr).toMatch(/musl\.node: the self-test failed: it crashed with SIG/);
  });

  it('when an addon loads, and computes wrongly', () => {
    const spoiler = file(
      'spoiler.cjs',
      `const { dlopen } = process;
      process.dlopen = (binary, path) => {
        dlopen(binary, path);
        const call = binary.exports.callRoutineOnViews;
        binary.exports.callRoutineOnViews = (...views) => {
          const complaint = call(...views);
          for (const view of views) if (view instanceof Float32Array) view[7] += 1;
          return complaint;
        };
      };`,
    );
    cpSync(ADDON, file('spoiled.node'));
    const env = { BLAS_EC_ADDON: file('spoiled.node'), NODE_OPTIONS: `--require ${spoiler}` };
    const { stdout, stderr } = run(root, env);
    expect(stdout).toBe('wasm [ 3 ] 7\n');
    expect(stderr).toMatch(/the self-test failed: solve: /);
  });
});

it('a sound addon passes its self-test, once', () => {
  mkdirSync(file('temporary'));
  const counter = `if (/self-test/.test(process.argv[1])) require('fs').appendFileSync(${JSON.stringify(file('temporary/runs'))}, '.');`;
  const env = {
    BLAS_EC_ADDON: ADDON,
    TMPDIR: file('temporary'),
    NODE_OPTIONS: `--require ${file('counter.cjs', counter)}`,
  };
  for (let k = 0; k < 2; k++) {
    expect(run(root, env)).toMatchObject({ stdout: 'native [ 3 ] 7\n', stderr: '' });
  }
  expect(readdirSync(file('temporary')).sort()).toEqual([
    expect.stringMatching(/^blas-ec-passed-/),
    'runs',
  ]);
  expect(readFileSync(file('temporary/runs'), 'utf8')).toBe('.');
});
