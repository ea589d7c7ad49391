// What the library takes from the runtime. index.ts has it from Node.js, and index.portable.ts from
// the language alone.

export interface Warning {
  readonly type: string;
  readonly code: string;
  readonly detail: string;
}

/** A value that holds for the length of a task. */
export interface Ambient<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, task: () => Result): Result;
}

export interface Channel {
  readonly hasSubscribers: boolean;
  publish(message: unknown): void;
}

export interface Host {
  readonly isX64: boolean;
  /** An environment variable. */
  readonly setting: (name: string) => string | undefined;
  readonly warn: (message: string, warning: Warning) => void;
  readonly printError: (line: string) => void;
  /** Prints before it returns, even in a worker that is about to end. */
  readonly printAtOnce: (line: string) => void;
  /** When this thread ends. */
  readonly atExit: (task: () => void) => void;
  /** The file that a stack trace names, which may be by its URL. */
  readonly pathOf: (file: string) => string;
  readonly ambient: <Value>() => Ambient<Value>;
  readonly channel: (name: string) => Channel;
  /** Any value in a few words, for a message. */
  readonly show: (value: unknown) => string;
  /** In bytes. */
  readonly heapLimit: () => number;
  /** It may hold anything. */
  readonly unsetBuffer: (bytes: number) => ArrayBufferLike;
  readonly longestString: number;
  readonly isUtf8: (bytes: Uint8Array) => boolean;
  /** Opens a zlib stream that is written in base 64. */
  readonly unpack: (text: string) => Uint8Array<ArrayBuffer>;
}
