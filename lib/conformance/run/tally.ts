// Runs one chore inside the child and tallies it.
import type { Backend } from '../../backend/library';
import { isData, type Call, type Caller } from '../call';
import { check, FAULT_ORDER, type Check, type Fault } from '../check';
import { detailsOf } from '../example';
import { Random } from '../random';
import { total, type Example, type LabelResult } from '../results';
import type { Subject } from '../subject';
import { isWrongByAnyStandard } from '../standards';
import type { Case } from '../suite';
import { SUITES } from '../suites';
import type { Chore, ChoreResult, Target } from './protocol';
import { attempt } from './attempt';

/** A routine that has cost this many processes is not called again. */
const MOST_CASUALTIES = 4;

export interface Bench extends Target {
  backend: Backend;
  under: Subject;
  /** Wraps the subject for one case, to tell the supervisor which call is under way. */
  announced(caller: Caller, index: number): Caller;
  /** What the library has printed since the last time this was asked. */
  printed(): string;
}

function sizeOf({ call }: Case): number {
  const passed = call.arguments.filter(isData).filter((each) => each.passed !== 'no');
  return passed.reduce((sum, { values }) => sum + values.length, 0);
}

function worstFault(checks: Check[]): Fault | undefined {
  const failing = checks.filter(({ fault }) => fault);
  if (failing.length === 0) return undefined;
  return FAULT_ORDER.find((fault) => failing.some((each) => each.fault === fault));
}

export function runChore(bench: Bench, { suite, routine: name, casualties }: Chore): ChoreResult {
  const { routines } = SUITES.find((each) => each.name === suite) as (typeof SUITES)[number];
  const routine = routines.find((each) => each.name === name) as (typeof routines)[number];
  const random = new Random(`${suite} ${name} ${bench.seed ?? ''}`);
  const tallies = new Map<string, LabelResult>();
  const smallest = new Map<Fault, Example>();
  const fatalLabels = new Set<string>();
  const isGivenUp = casualties.filter(({ inDoubt }) => !inDoubt).length >= MOST_CASUALTIES;
  let caller: Caller | undefined;
  let next = 0;

  for (const testCase of routine.cases({ random, layout: bench.under.layout })) {
    const [index, { label, call }] = [next++, testCase];
    caller ??= bench.under.find(routine, call.returns);
    if (!caller) break;
    if (testCase.needsVendor && !bench.backend.lapackPath) continue;
    const tally = tallies.get(label) ?? { suite, label, ...total([]) };
    tallies.set(label, tally);

    let checks: Check[];
    const casualty = casualties.find((each) => each.index === index);
    if (casualty && !casualty.inDoubt) {
      fatalLabels.add(label);
      checks = [check('the call', casualty.detail, 'to return', false, casualty.fault)];
    } else if (!casualty && (fatalLabels.has(label) || isGivenUp)) {
      tally.skipped++;
      continue;
    } else {
      const forgiven = casualty ? 'reads' : call.forgiven;
      const tried: Call = { ...call, forgiven, keepsStack: bench.keepsStack };
      checks = attempt(bench.announced(caller, index), { ...testCase, call: tried });
      // Only LAPACK is known to print on legal arguments, and asking takes longer than most calls.
      const text = routine.group === 'LAPACK' && bench.printed();
      if (text) checks.push(check('printed text', text, 'none', false, 'printed'));
    }

    const fault = worstFault(checks);
    if (!fault) {
      tally.passed++;
      continue;
    }
    tally.failed++;
    if (isWrongByAnyStandard(suite, testCase, checks)) tally.wrong++;
    tally.faults[fault] = (tally.faults[fault] ?? 0) + 1;
    const size = sizeOf(testCase);
    if (size < (smallest.get(fault)?.size ?? Infinity)) {
      const details = detailsOf(bench, { routine, call, checks, fault }, size);
      smallest.set(fault, { fault, suite, label, index, size, ...details });
    }
  }
  return { cases: [...tallies.values()], examples: [...smallest.values()] };
}
