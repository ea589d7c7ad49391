import { AsyncLocalStorage } from 'node:async_hooks';
import { constants, isUtf8 } from 'node:buffer';
import { channel } from 'node:diagnostics_channel';
import { writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { getHeapStatistics } from 'node:v8';
import { inflateSync } from 'node:zlib';
import type { Host } from './host';

const STANDARD_ERROR = 2;

function printAtOnce(line: string): void {
  const bytes = Buffer.from(`${line}\n`);
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(STANDARD_ERROR, bytes, written);
  } catch (error) {
    // A full pipe must be waited for, and a closed one has nobody left to tell.
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN')
      process.stderr.write(bytes.subarray(written));
  }
}

export const host: Host = {
  isX64: process.arch === 'x64',
  setting: (name) => process.env[name],
  warn: (message, warning) => process.emitWarning(message, warning),
  printError: (line) => void process.stderr.write(`${line}\n`),
  printAtOnce,
  atExit: (task) => void process.once('exit', task),
  pathOf: (file) => (file.startsWith('file:///') ? fileURLToPath(file) : file),
  ambient: <Value>() => new AsyncLocalStorage<Value>(),
  channel,
  show: (value) =>
    inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 40, breakLength: 200 }),
  heapLimit: () => getHeapStatistics().heap_size_limit,
  unsetBuffer: (bytes) => Buffer.allocUnsafeSlow(bytes).buffer,
  longestString: constants.MAX_STRING_LENGTH,
  isUtf8,
  unpack: (text) => inflateSync(Buffer.from(text, 'base64')),
};
