// Node.js unloads an addon when the last thread that loaded it ends, unless the addon has pinned
// itself. The addon's own threads would then be running code that is gone.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { isMainThread, Worker } = require('node:worker_threads');

async function main() {
  assert.deepEqual(await once(new Worker(module.filename), 'exit'), [0]);
  const addons = process.report.getReport().sharedObjects.filter((file) => file.endsWith('.node'));
  assert.equal(addons.length, 1, 'the addon has been unloaded');
}

// The worker computes nothing, since pending destructors of its variables would also hold the addon.
if (isMainThread) void main();
else assert.equal(require('blas-ec').getEngine(), 'native');
