import { mostPlansKept } from '../../generated/tuning';

interface Entry<Value> {
  readonly key: Float64Array;
  readonly value: Value;
}

/** Remembers plans by the numbers that they were recorded for. `set` each, and `find` or `keep`. */
export class Memo<Value> {
  private readonly key: Float64Array;
  private readonly entries = new Map<number, Entry<Value>>();
  /** The key's entry, while it is known. Programs tend to repeat a shape. */
  private current: Entry<Value> | undefined = undefined;

  constructor(length: number) {
    this.key = new Float64Array(length);
  }

  set(i: number, number: number): void {
    if (this.key[i] === number) return;
    this.key[i] = number;
    this.current = undefined;
  }

  find(): Entry<Value> | undefined {
    return (this.current ??= this.lookUp());
  }

  keep(value: Value): Entry<Value> {
    if (this.entries.size >= mostPlansKept) this.entries.clear();
    this.current = { key: this.key.slice(), value };
    this.entries.set(this.hash(), this.current);
    return this.current;
  }

  private lookUp(): Entry<Value> | undefined {
    const entry = this.entries.get(this.hash());
    if (!entry) return undefined;
    for (let i = 0; i < this.key.length; i++) if (this.key[i] !== entry.key[i]) return undefined;
    return entry;
  }

  private hash(): number {
    let hash = 0;
    for (let i = 0; i < this.key.length; i++)
      hash = (Math.imul(hash, 8191) + this.key[i]) & 0x3fffffff;
    return hash;
  }
}
