// Finds the line of the user's own code that a call came from.
import { host } from '../host';
import type { Caller } from './report';

/** Our own frames come first, and then perhaps a library's. */
const MOST_FRAMES = 64;

const FRAME = /^\s*at (?:.*? \((.*):(\d+):\d+\)|(?:async )?(.*):(\d+):\d+)$|^.*?@(.*):(\d+):\d+$/;

/** What follows the folder that holds all our code: this module, or its chunk of a bundle. */
const THIS_FILE = /(checking[\\/]caller\.[jt]s|chunk-\w+\.m?js)$/;

/** Its frames are put in words only if `callerIn` asks, which is most of the cost. */
export function captureStack(): Error {
  const limit: unknown = Error.stackTraceLimit;
  // An assignment would throw where the intrinsics are frozen.
  Reflect.set(Error, 'stackTraceLimit', MOST_FRAMES);
  const error = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return error;
}

/** They are read from the text, where source maps have been applied. */
function framesOf({ stack }: Error): Caller[] {
  return String(stack)
    .split('\n')
    .flatMap((text) => {
      const [file, line] = FRAME.exec(text)?.slice(1).filter(Boolean) ?? [];
      return file ? { file: host.pathOf(file), line: Number(line) } : [];
    });
}

/** The innermost frame outside all installed packages, or else the innermost outside this one. */
export function callerIn(stack: Error): Caller | undefined {
  const frames = framesOf(stack);
  const ours = frames.at(0)?.file.replace(THIS_FILE, '') ?? '';
  const others = frames.filter(
    ({ file }) => !file.startsWith(ours) && !/^(node:|eval at )/.test(file),
  );
  return others.find(({ file }) => !/[\\/]node_modules[\\/]/.test(file)) ?? others.at(0);
}
