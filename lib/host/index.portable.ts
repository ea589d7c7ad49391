import { inflate } from 'pako';
import type { Ambient, Host } from './host';

/** Where the bundle happens to run on a server, it borrows what a browser lacks. */
const server = (globalThis as { process?: Partial<NodeJS.Process> }).process;

/** Without the runtime's help, a value cannot follow a task past its first `await`. */
class Synchronous<Value> implements Ambient<Value> {
  private value: Value | undefined;

  getStore(): Value | undefined {
    return this.value;
  }

  run<Result>(value: Value, task: () => Result): Result {
    const outer = this.value;
    this.value = value;
    try {
      return task();
    } finally {
      this.value = outer;
    }
  }
}

const [MOST_ENTRIES, MOST_CHARACTERS] = [4, 40];

function show(value: unknown, isInner = false): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[Function]';
  if (typeof value === 'string') {
    return `'${value.slice(0, MOST_CHARACTERS)}'${value.length > MOST_CHARACTERS ? '...' : ''}`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (isInner || (kind !== 'Array' && kind !== 'Object')) return `[${kind}]`;
  const isList = Array.isArray(value);
  const keys = isList
    ? [...Array(MOST_ENTRIES + 1).keys()].slice(0, value.length)
    : Object.keys(value);
  const entries = keys.slice(0, MOST_ENTRIES).map((key) => {
    // A getter is the user's code, and is not run.
    const shown = show(Object.getOwnPropertyDescriptor(value, key)?.value, true);
    return isList ? shown : `${key}: ${shown}`;
  });
  if (keys.length > MOST_ENTRIES) entries.push('...');
  const inside = entries.length > 0 ? ` ${entries.join(', ')} ` : '';
  return isList ? `[${inside}]` : `{${inside}}`;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/* eslint-disable no-console -- a browser has no other way to print */
export const host: Host = {
  isX64: false,
  setting: () => undefined,
  warn(message, warning) {
    if (server?.emitWarning) server.emitWarning(message, warning);
    else console.warn(`[${warning.code}] ${warning.type}: ${message}\n${warning.detail}`);
  },
  printError: (line) => console.error(line),
  printAtOnce: (line) => console.error(line),
  atExit: () => undefined,
  pathOf: (file) => file,
  ambient<Value>() {
    const hooks = server?.getBuiltinModule?.('async_hooks');
    return hooks ? new hooks.AsyncLocalStorage<Value>() : new Synchronous<Value>();
  },
  channel: (name) =>
    server?.getBuiltinModule?.('diagnostics_channel').channel(name) ?? {
      hasSubscribers: false,
      publish: () => undefined,
    },
  show: (value) => show(value),
  // A browser does not tell, and gives a page at least this on a desktop.
  heapLimit: () => server?.getBuiltinModule?.('v8').getHeapStatistics().heap_size_limit ?? 2 ** 31,
  unsetBuffer: (bytes) => new ArrayBuffer(bytes),
  // V8's, which is the least among the engines on 64-bit systems.
  longestString: 2 ** 29 - 24,
  isUtf8,
  unpack: (text) => inflate(Buffer.from(text, 'base64')),
};
