import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { checkpoint } from '../backend/stop';

/** A system error's cause alone, such as "no such file or directory". */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function writeAll(descriptor: number, content: Iterable<Uint8Array>): void {
  for (const piece of content) {
    checkpoint();
    fs.writeFileSync(descriptor, piece);
  }
}

function writeInPlace(path: string, content: Iterable<Uint8Array>): void {
  const descriptor = fs.openSync(path, 'w');
  try {
    writeAll(descriptor, content);
  } finally {
    fs.closeSync(descriptor);
  }
}

function replace(path: string, content: Iterable<Uint8Array>, mode?: number): void {
  const draft = join(dirname(path), `.${basename(path).slice(0, 64)}.${crypto.randomUUID()}`);
  const descriptor = fs.openSync(draft, 'wx');
  try {
    try {
      if (mode !== undefined) fs.fchmodSync(descriptor, mode);
      writeAll(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    checkpoint();
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes a file whole or not at all. Links are followed, and an old file's mode is kept. */
export function writeAtomically(path: string, given: string | Iterable<Uint8Array>): void {
  const content = typeof given === 'string' ? [Buffer.from(given)] : given;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (!old) return replace(path, content);
    // Renaming onto a pipe or a device would destroy it.
    if (!old.isFile()) return writeInPlace(path, content);
    fs.accessSync(path, fs.constants.W_OK);
    replace(fs.realpathSync(path), content, old.mode);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}
