// The process in which a library is called. It keeps nothing: after its death the supervisor starts
// another on the same chore, with the fatal case on record.
import { fstatSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { setBackend } from '../../backend/selection';
import { setNumThreads } from '../../backend/threads';
import { subjectNamed } from '../subject';
import { runChore, type Bench } from './tally';
import { IDLE, MARKER, RESULTS, type Assignment } from './protocol';

const marker = new Int32Array(2);

function mark(chore: number, index: number): void {
  marker[0] = chore;
  marker[1] = index;
  writeSync(MARKER, marker, 0, marker.byteLength, 0);
}

let seen = 0;

/** Standard output and standard error are one file, which can be read as well. */
function printed(): string {
  const start = seen;
  seen = fstatSync(1).size;
  const text = Buffer.alloc(Math.min(seen - start, 300));
  return text.toString('utf8', 0, readSync(1, text, 0, text.length, start)).trim();
}

const { chores, ...target } = JSON.parse(readFileSync(0, 'utf8')) as Assignment;
const backend = setBackend(target.selector);
if (target.threads) setNumThreads(target.threads);
const under = subjectNamed(target.subject, backend);

chores.forEach((chore, choreIndex) => {
  const announced: Bench['announced'] = (caller, index) => (call, memory, checks) => {
    mark(choreIndex, index);
    try {
      return caller(call, memory, checks);
    } finally {
      mark(IDLE, index);
    }
  };
  printed();
  const result = runChore({ ...target, backend, under, announced, printed }, chore);
  writeFileSync(RESULTS, `${JSON.stringify(result)}\n`);
});
