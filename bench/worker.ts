// Runs the cases of one suite that match a pattern, and sends each finding to bench/main.ts.
import type { Case } from './results';

async function main([suite, pattern]: string[]): Promise<void> {
  const { cases } = (await import(`./suites/${suite}.ts`)) as { cases: Case[] };
  for (const { name, run } of cases) {
    if (!new RegExp(pattern, 'i').test(`${suite} ${name}`)) continue;
    const findings = await run();
    await new Promise((sent) => process.send?.(findings, sent));
  }
  process.exit(); // Python's processes would keep this one waiting
}

void main(process.argv.slice(2));
