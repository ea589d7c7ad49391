import { AsyncLocalStorage } from 'node:async_hooks';
import { constants, isUtf8 } from 'node:buffer';
import { channel } from 'node:diagnostics_channel';
import { inspect } from 'node:util';
import { getHeapStatistics } from 'node:v8';
import { inflateSync } from 'node:zlib';
import type { Host } from './host';

export const host: Host = {
  isX64: process.arch === 'x64',
  setting: (name) => process.env[name],
  warn: (message, warning) => process.emitWarning(message, warning),
  printError: (line) => void process.stderr.write(`${line}\n`),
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
