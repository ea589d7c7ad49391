// The protocol for one call of one routine: which arguments are looked at, what goes in the
// infoArray, what INFO is, and who hears of it. It knows no routine by name.
import { How, innerFlags, REPORTING_FLAGS, What, type Flags } from './flags';
import { CLEAN, DEEPER, HEADER_LENGTH, ON_ENTRY, ON_EXIT, siteCode, UNCHECKED } from './info-array';
import { composeMessage } from './report';
import type { Finding, Moment, OperandSize, Origin, Report } from './report';

/** A floating-point argument. */
export interface Operand {
  readonly position: number;
  readonly input: boolean;
  readonly output: boolean;
}

/** What is the same for every call of a routine. */
export interface Outline {
  readonly name: string;
  readonly operands: readonly Operand[];
  /** In words: "dgetrf2 on a panel". */
  readonly siteNames: readonly string[];
}

/** A call with its arguments. */
export interface Subject {
  readonly routine: Outline;
  /** Null when the operand is clean, and undefined when this call has none of it to look at. */
  inspect(operand: number, when: Moment): Finding | null | undefined;
  /** Of the inputs, as they were on entry. */
  sizes(): OperandSize[];
  /** The largest INFO that the legacy routine could return. */
  lastLegacyInfo(): number;
  /** Says in words what a nonzero legacy INFO means. */
  explain(legacyInfo: number): string;
}

export function infoArrayLength({ operands, siteNames }: Outline): number {
  return HEADER_LENGTH + operands.length + siteNames.length;
}

function writeHeader(
  infoArray: Int32Array,
  routine: Outline,
  flags: Flags,
  legacyInfo: number,
  info: number,
): void {
  infoArray[0] = legacyInfo;
  infoArray[1] = flags.what;
  infoArray[2] = flags.how;
  infoArray[3] = info;
  infoArray[4] = routine.operands.length;
  infoArray[5] = routine.siteNames.length;
}

/** What a Check would write for a call in which all was reached and clean, but some unused operands. */
export function allClean(
  routine: Outline,
  flags: Flags,
  unused: readonly number[] = [],
): Int32Array {
  const infoArray = new Int32Array(infoArrayLength(routine)).fill(UNCHECKED);
  writeHeader(infoArray, routine, flags, 0, 0);
  const firstSite = HEADER_LENGTH + routine.operands.length;
  if (flags.what >= What.OwnArguments) infoArray.fill(CLEAN, HEADER_LENGTH, firstSite);
  if (flags.what === What.CallTree) infoArray.fill(CLEAN, firstSite);
  for (const operand of unused) infoArray[HEADER_LENGTH + operand] = UNCHECKED;
  return infoArray;
}

export class Check {
  legacyInfo = 0;
  info = 0;
  /**
   * The whole tree's, on its root. They wait until the work is over, so that a reporter can neither
   * interrupt it nor free its memory.
   */
  reports: Report[] | undefined = undefined;

  /** The infoArray after its header. */
  private readonly entries: number[];
  private findings: Finding[] | undefined = undefined;
  private origin: Origin | undefined = undefined;

  constructor(
    private readonly subject: Subject,
    readonly flags: Flags,
    private readonly parent?: Check,
    /** Which of the parent's call sites this is; -1 for none. */
    private readonly site = -1,
  ) {
    const count = infoArrayLength(subject.routine) - HEADER_LENGTH;
    this.entries = new Array<number>(count);
    for (let i = 0; i < count; i++) this.entries[i] = UNCHECKED;
  }

  /** The check of a call that this routine makes. */
  inner(subject: Subject, site: number): Check {
    return new Check(subject, innerFlags(this.flags), this, site);
  }

  enter(): void {
    if (this.flags.what >= What.OwnArguments) this.inspectAll('entry');
  }

  leave(legacyInfo: number): number {
    if (this.flags.what >= What.OwnArguments) this.inspectAll('exit');
    return this.conclude(legacyInfo);
  }

  /** Ends the call without a look at its arguments, as after an illegal one. Gives INFO. */
  conclude(legacyInfo: number): number {
    if (this.flags.what === What.Nothing) return 0;
    this.legacyInfo = legacyInfo;
    this.info = legacyInfo || this.exceptionCode();
    if (this.flags.what === What.CallTree) this.parent?.record(this.site, this.codeForSite());
    if (this.info !== 0 && this.flags.how >= How.Report) this.queue(this.report());
    return this.info;
  }

  /** Records that every call site was reached and found clean, when a fast path has shown it. */
  vouchForSites(): void {
    if (this.flags.what === What.CallTree)
      this.entries.fill(CLEAN, this.subject.routine.operands.length);
  }

  /** The same for one site. */
  vouchForSite(site: number): void {
    if (this.flags.what === What.CallTree) this.record(site, CLEAN);
  }

  writeTo(infoArray: Int32Array): void {
    writeHeader(infoArray, this.subject.routine, this.flags, this.legacyInfo, this.info);
    for (let i = 0; i < this.entries.length; i++) infoArray[HEADER_LENGTH + i] = this.entries[i];
  }

  private inspectAll(when: Moment): void {
    const { operands } = this.subject.routine;
    const onEntry = when === 'entry';
    for (let i = 0; i < operands.length; i++) {
      if (!(onEntry ? operands[i].input : operands[i].output)) continue;
      const finding = this.subject.inspect(i, when);
      if (finding === undefined) continue;
      if (this.entries[i] === UNCHECKED) this.entries[i] = CLEAN;
      if (finding === null) continue;
      this.entries[i] |= onEntry ? ON_ENTRY : ON_EXIT;
      (this.findings ??= []).push(finding);
      if (!this.origin) this.spread({ path: this.path(), finding });
    }
  }

  private spread(origin: Origin): void {
    this.origin ??= origin;
    this.parent?.spread(origin);
  }

  private has(entry: number, code: number): boolean {
    return this.entries[entry] !== UNCHECKED && (this.entries[entry] & code) !== 0;
  }

  private signallingSite(): number {
    const first = this.subject.routine.operands.length;
    return this.entries.slice(first).findIndex((entry) => entry > CLEAN);
  }

  private exceptionCode(): number {
    if (!this.origin) return 0;
    const { operands } = this.subject.routine;
    const input = operands.find((_, i) => this.has(i, ON_ENTRY));
    if (input) return -input.position;

    let code = this.subject.lastLegacyInfo();
    for (const [i, { output }] of operands.entries()) {
      if (output) code++;
      if (this.has(i, ON_EXIT)) return code;
    }
    const site = this.signallingSite();
    return site < 0 ? 0 : code + 1 + site;
  }

  private codeForSite(): number {
    if (!this.origin) return CLEAN;
    const own = this.entries.slice(0, this.subject.routine.operands.length);
    const codes = own.reduce((sum, entry) => sum | Math.max(entry, CLEAN), CLEAN);
    if (codes !== CLEAN) return siteCode(codes);
    return this.signallingSite() < 0 ? CLEAN : DEEPER;
  }

  private record(site: number, code: number): void {
    const entry = this.subject.routine.operands.length + site;
    if (site >= 0) this.entries[entry] = Math.max(this.entries[entry], code);
  }

  private path(): string[] {
    return [...(this.parent?.path() ?? []), this.subject.routine.name];
  }

  private queue(report: Report): void {
    if (this.parent) this.parent.queue(report);
    else (this.reports ??= []).push(report);
  }

  private report(): Report {
    const { routine } = this.subject;
    const { info, legacyInfo, origin, findings = [] } = this;
    const infoArray = new Int32Array(infoArrayLength(routine));
    this.writeTo(infoArray);

    const causes = legacyInfo === 0 ? [] : [this.subject.explain(legacyInfo)];
    if (legacyInfo === 0 && findings.length === 0) {
      const callee = routine.siteNames[this.signallingSite()];
      causes.push(`its own arguments are clean, but its call to ${callee} met an Inf or NaN`);
    }
    const report = {
      routine: routine.name,
      info,
      infoArray,
      path: this.path(),
      findings,
      ...(origin && { origin }),
      operands: this.subject.sizes(),
    };
    return { ...report, message: composeMessage(report, causes) };
  }
}

/** The report on a call that is over, if there is anything to say. */
export function reportOn(subject: Subject, legacyInfo: number): Report | undefined {
  const check = new Check(subject, REPORTING_FLAGS);
  check.enter();
  check.leave(legacyInfo);
  return check.reports?.[0];
}
