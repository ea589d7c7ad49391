// Node.js unloads an addon when the last thread that loaded it ends, unless the addon has pinned
// itself. Its own threads would then be running code that is gone.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const timers = require('node:timers/promises');
const { isMainThread, Worker } = require('node:worker_threads');

function multiplyOnThreads() {
  const { eye, getEngine, matmul, setNumThreads } = require('blas-ec');
  assert.equal(getEngine(), 'native');
  setNumThreads(2);
  matmul(eye(300), eye(300));
}

async function main() {
  assert.deepEqual(await once(new Worker(module.filename), 'exit'), [0]);
  await timers.setTimeout(100);
  const addons = process.report.getReport().sharedObjects.filter((file) => file.endsWith('.node'));
  assert.equal(addons.length, 1, 'the addon has been unloaded');
}

if (isMainThread) void main();
else multiplyOnThreads();
