// Tells a call that hangs from one that is only kept waiting by a busy machine.
import { readFileSync } from 'node:fs';

const POLL_SECONDS = 0.03;

/** Linux counts a thread's time in these, whatever its timer's rate. */
const TICK_SECONDS = 0.01;

/** How much longer a call may sleep than it may compute: it may be waiting for its own threads. */
const SLEEP_FACTOR = 20;

/** The main thread alone, since a library's other threads spin while they have nothing to do. */
function mainThread(pid: number): { seconds: number; asleep: boolean } {
  try {
    const stat = readFileSync(`/proc/${pid}/task/${pid}/stat`, 'latin1');
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { seconds: (+fields[10] + +fields[11]) * TICK_SECONDS, asleep: state === 'S' };
  } catch {
    // Where the system does not say, all of the time counts as sleep.
    return { seconds: 0, asleep: true };
  }
}

export interface Activity {
  /** Differs from one call to the next. */
  id: string;
  /** The processor time that it may take. */
  seconds: number;
}

/** Calls `onHang` when a process stays too long in one activity. Returns a function to stop. */
export function watch(
  pid: number,
  activity: () => Activity | undefined,
  onHang: (why: string, isBusy: boolean) => void,
): () => void {
  let current: { id: string; start: number; slept: number } | undefined;
  const timer = setInterval(() => {
    const now = activity();
    if (!now) return;
    const { seconds, asleep } = mainThread(pid);
    if (now.id !== current?.id) current = { id: now.id, start: seconds, slept: 0 };
    else if (asleep) current.slept += POLL_SECONDS;

    if (seconds - current.start >= now.seconds) {
      onHang(`still running after ${now.seconds} s of processor time`, true);
    } else if (current.slept >= now.seconds * SLEEP_FACTOR) {
      onHang(`still waiting after ${now.seconds * SLEEP_FACTOR} s`, false);
    }
  }, POLL_SECONDS * 1000);
  return () => clearInterval(timer);
}
