// Builds and runs the C programs that compare writes, and judges what they print.
import { exec } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataOf } from '#lib/conformance/call';
import { Random } from '#lib/conformance/random';
import { attempt } from '#lib/conformance/run/attempt';
import { selectSuites } from '#lib/conformance/suites/index';

/** The status that the shell gives a program which a signal has ended. */
const SEGMENTATION_FAULT = 128 + 11;
const OUT_OF_TIME = 128 + 24;

const GOLD = '/usr/bin/ld.gold';

/** Follows the command as it is given, but for a limit of a second on the program's processor time. */
export function runProgram({ source, command }, parent, env = {}) {
  const cwd = mkdtempSync(join(parent, 'program-'));
  writeFileSync(join(cwd, 'repro.c'), source);
  const script = `${command.replace('&&\n', '&& echo built && ulimit -S -t 1 && ulimit -c 0 &&\n')}; exit $?`;
  const options = {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    timeout: 100_000,
    maxBuffer: 1 << 26,
  };
  return new Promise((resolve) => {
    exec(script, options, (error, stdout, stderr) => {
      rmSync(cwd, { recursive: true });
      const built = stdout.startsWith('built\n');
      resolve({ built, status: error?.code ?? 0, stdout: stdout.slice('built\n'.length), stderr });
    });
  });
}

function caseOf(name, { suite, index }) {
  const [routine] = selectSuites([suite], [name])[0].routines;
  let next = 0;
  for (const each of routine.cases({ random: new Random(`${suite} ${name} `), layout: 'column' })) {
    if (next++ === index) return each;
  }
}

const numberOf = (text) => Number(text.replace('inf', 'Infinity'));

/** A stand-in for the library, which leaves in memory what the program printed. */
const printedIn = (stdout) => (call, memory) => {
  for (const [, name, index, value] of stdout.matchAll(/^(\w+)\[(\d+)\] = ([^,\n]+)/gm)) {
    memory[name][index] = numberOf(value);
  }
  for (const [, name] of stdout.matchAll(/^memory beside (\w+) has changed/gm)) {
    new Uint8Array(memory[name].buffer)[memory[name].byteOffset - 1] = 0;
  }
  return /^result = (.*)/m.exec(stdout)?.[1].split(', ').map(numberOf);
};

function showsFault(name, example, { status, stdout, stderr }) {
  const { fault, outputs } = example;
  const failing = outputs.filter((each) => each.fault === fault);
  const overrun = failing.flatMap((each) => /^memory past (\w+)/.exec(each.name)?.[1] ?? []);
  if (fault === 'hang') return status === OUT_OF_TIME;
  if (fault === 'crash') return status > 128 && status !== OUT_OF_TIME;
  if (overrun.length > 0) {
    const named = /went past the end of (\w+)/.exec(stderr)?.[1];
    return status === SEGMENTATION_FAULT && overrun.includes(named);
  }
  const said = stdout + stderr;
  if (fault === 'printed') return said.includes(failing[0].actual.split('\n')[0]);

  const testCase = caseOf(name, example);
  if (fault === 'exit') {
    const [, code, words = ''] = /status (\d+)(?:, printing: (.*))?/.exec(failing[0].actual);
    const returned = dataOf(testCase.call).some((each) => stdout.includes(`${each.name}[0] =`));
    return status === Number(code) && said.includes(words) && !returned;
  }
  // A program that printed nothing would leave the inputs, which may well be wrong as outputs.
  if (status !== 0 || stdout === '') return false;
  const checks = attempt(printedIn(stdout), testCase);
  return checks.some((each) => each.fault === fault && each.output === failing[0].name);
}

/** Linking takes most of a program's time, and gold needs a third of what the usual linker does. */
function quickerLinker(parent) {
  if (!existsSync(GOLD)) return {};
  const folder = mkdtempSync(join(parent, 'linker-'));
  symlinkSync(GOLD, join(folder, 'ld'));
  return { COMPILER_PATH: folder };
}

/** How many programs a column has, and what each of those did that did not show its fault. */
export async function tryPrograms({ routines }, folder) {
  const failures = [];
  const quickly = quickerLinker(folder);
  let count = 0;
  for (const { name, examples } of routines) {
    for (const example of examples.filter(({ snippet }) => snippet)) {
      const run = await runProgram(example.snippet, folder, count === 0 ? {} : quickly);
      count++;
      if (run.built && showsFault(name, example, run)) continue;
      const output = (run.stderr + run.stdout).slice(0, 300);
      failures.push(
        `${name}, ${example.fault} (${example.label}): status ${run.status}: ${output}`,
      );
    }
  }
  return { count, failures };
}
