const { execFileSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const {
  A,
  assertOnlyTheRelease,
  assertSingularValues,
  assertSolution,
  B,
} = require('./expectations.cjs');

function command(...args) {
  const env = { ...process.env, NODE_OPTIONS: '--require ./save-maps.cjs' };
  const json = execFileSync('node_modules/.bin/blas-ec', [...args, '--json'], { env });
  assertOnlyTheRelease(readFileSync('maps.txt', 'utf8'));
  return JSON.parse(json);
}

writeFileSync('a.csv', A.join('\n'));
writeFileSync('b.csv', B.join('\n'));
assertSolution(command('solve', 'a.csv', 'b.csv').x);
assertSingularValues(command('svd', 'a.csv').s);
