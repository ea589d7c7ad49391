// Preloaded into the command, to keep a record of what it had loaded when it ended.
const { readFileSync, writeFileSync } = require('node:fs');

process.on('exit', () => writeFileSync('maps.txt', readFileSync('/proc/self/maps')));
