// Runs the library's JavaScript here, and every routine that it calls in host.c, on the musl addon.
// Usage: bridge.cjs OUTPUT HOST_COMMAND...; it writes hashes of the decompositions to OUTPUT.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { closeSync, openSync, readSync, writeFileSync } = require('node:fs');

// The layout of native/addon/blas.cc.
const MOST_ARRAYS = 8;
const NEW_BYTES = 44;
const [ROUTINE, ARRAY_COUNT, ARRAYS] = [0, 2, 3];

const [output, ...command] = process.argv.slice(2);

// Named pipes, since a call must wait for its answer.
const pipes = [`${output}.requests`, `${output}.answers`];
execFileSync('mkfifo', pipes);
const redirected = ['-c', 'exec "$@" <"$0.requests" >"$0.answers"', output, ...command];
const host = spawn('sh', redirected, { stdio: 'inherit' });
const requests = openSync(pipes[0], 'w');
const answers = openSync(pipes[1], 'r');

const bytesOf = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

function receive(bytes) {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(answers, bytes, done, bytes.length - done);
    assert(count > 0, 'the host has ended');
    done += count;
  }
  return bytes;
}

const receiveText = () => receive(Buffer.alloc(256)).toString().replaceAll('\0', '');

/** Copies the views' buffers into one. Views that overlap here overlap there. */
function gather(views) {
  const starts = new Map();
  let size = 0;
  for (const buffer of new Set(views.map((view) => view.buffer))) {
    starts.set(buffer, size);
    size += 64 * Math.ceil(buffer.byteLength / 64);
  }
  const memory = Buffer.alloc(size);
  const offsets = views.map((view) => starts.get(view.buffer) + view.byteOffset);
  views.forEach((view, i) => memory.set(bytesOf(view), offsets[i]));
  return { memory, offsets };
}

let calls = 0;
function callInHost({ frame, control }, views) {
  calls++;
  const { memory, offsets } = gather(views);
  const request = new Uint32Array(1 + MOST_ARRAYS);
  request.set([memory.length, ...offsets]);
  // To the host every array is new.
  const sent = control.slice();
  views.forEach((view, i) => {
    sent[ARRAYS + i] = -Math.abs(control[ARRAYS + i]);
    frame[NEW_BYTES + i] = view.byteLength;
  });
  writeFileSync(requests, Buffer.concat([request, frame, sent, memory].map(bytesOf)));

  receive(bytesOf(frame));
  receive(memory);
  views.forEach((view, i) => memory.copy(bytesOf(view), 0, offsets[i]));
  return receiveText() || undefined;
}

/** This machine's addon still loads, but its door now leads to the host. */
function divert(addon) {
  const { control } = addon;
  const lastViews = [];
  addon.callRoutineOnViews = (...given) => {
    const views = (lastViews[control[ROUTINE]] ??= []);
    for (let i = 0; i < control[ARRAY_COUNT]; i++) {
      if (control[ARRAYS + i] < 0) views[i] = given[i];
    }
    return callInHost(addon, views.slice(0, control[ARRAY_COUNT]));
  };
  addon.callRoutine = addon.callRoutineOnViews;
}

const { dlopen } = process;
process.dlopen = (module, ...rest) => {
  dlopen(module, ...rest);
  divert(module.exports);
};

async function main() {
  const level = receiveText();
  const digests = await require('../decompositions.cjs').digestDecompositions();
  assert.throws(() => require('blas-ec/blas').dscal(9, 2, new Float64Array(1), 1), RangeError);
  assert(calls > 100, `only ${calls} calls went to the host`);
  closeSync(requests);
  assert.deepEqual(await once(host, 'exit'), [0, null]);
  writeFileSync(output, JSON.stringify({ level, digests }));
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
