import { mostPlansKept } from '../../generated/tuning';

export type Key = (string | number | boolean | undefined)[];

interface Entry<Value> {
  readonly key: Key;
  readonly value: Value;
}

function hashOf(key: Key): number {
  let hash = 0;
  for (const part of key) {
    const code = typeof part === 'string' ? part.charCodeAt(0) : Number(part ?? 2);
    hash = (Math.imul(hash, 8191) + code) & 0x3fffffff;
  }
  return hash;
}

function isSame(key: Key, other: Key): boolean {
  for (let i = 0; i < key.length; i++) if (key[i] !== other[i]) return false;
  return true;
}

/** Remembers plans by what they were recorded for. Its keys have one length. */
export class Memo<Value> {
  private readonly entries = new Map<number, Entry<Value>>();
  private last: Entry<Value> | undefined = undefined;

  find(key: Key): Entry<Value> | undefined {
    if (this.last && isSame(key, this.last.key)) return this.last;
    const entry = this.entries.get(hashOf(key));
    if (!entry || !isSame(key, entry.key)) return undefined;
    this.last = entry;
    return entry;
  }

  keep(key: Key, value: Value): Entry<Value> {
    if (this.entries.size >= mostPlansKept) this.entries.clear();
    this.last = { key: [...key], value };
    this.entries.set(hashOf(key), this.last);
    return this.last;
  }
}
