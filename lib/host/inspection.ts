// How an object tells Node's `console.log` how to show it. Other runtimes pass this by.

export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

export interface InspectOptions {
  stylize(text: string, style: 'special'): string;
}

export type Inspect = (value: unknown, options: object) => string;
