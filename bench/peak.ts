// Usage: peak.ts blas-ec|LIBRARY WORK ROWS COLUMNS
// Prints the kilobytes by which one decomposition raises the peak, its operands aside.
import { jobOf, type Work } from './jobs';

const [who, work, m, n] = process.argv.slice(2);

function prepare(rows: number, columns: number): () => void {
  const job = jobOf('d', work as Work, [rows, columns]);
  // The vendor's workspace is allocated here, but takes no memory until it is written.
  const call = who === 'blas-ec' ? job.checkedCall(1) : job.bareCall(who);
  return () => call(...job.inputs);
}

prepare(8, 8)();
const call = prepare(Number(m), Number(n));
const before = process.memoryUsage.rss() / 1024;
call();
console.log(process.resourceUsage().maxRSS - before);
