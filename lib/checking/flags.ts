/** `[WHAT, HOW]`: what to check, and how to report it. */
export type FlagReport = ArrayLike<number>;

export enum What {
  Nothing = -1,
  Legacy,
  OwnArguments,
  CallTree,
}

export enum How {
  Info,
  InfoArray,
  Report,
  ReportEveryCall,
  FromContext,
}

/** The flags in effect for one call. */
export interface Flags {
  readonly what: What;
  readonly how: How;
}

function clamp(value: number, least: number, most: number): number {
  if (value < least) return least;
  return value > most ? most : value;
}

// There are few, so none need be allocated on a call.
const ALL: readonly Flags[] = [-1, 0, 1, 2].flatMap((what: What) =>
  [0, 1, 2, 3].map((how: How) => {
    if (what === What.Nothing) return { what, how: How.Info };
    // Without an infoArray to pass them up, the findings of inner calls would go nowhere.
    return { what: what === What.CallTree && how === How.Info ? What.OwnArguments : what, how };
  }),
);

/** The pair with WHAT held to -1…2, and HOW to 0…3. */
export function clampFlags(what: number, how: number): [number, number] {
  return [clamp(what, -1, 2), clamp(how, 0, 3)];
}

export function flagsOf(what: number, how: number): Flags {
  return ALL[4 * (clamp(what, -1, 2) + 1) + clamp(how, 0, 3)];
}

export const LEGACY_FLAGS = flagsOf(What.Legacy, How.Info);
export const REPORTING_FLAGS = flagsOf(What.OwnArguments, How.Report);

/** What a routine passes to the routines that it calls. */
export function innerFlags({ what, how }: Flags): Flags {
  return flagsOf(
    what === What.OwnArguments ? What.Legacy : what,
    how === How.Report ? How.InfoArray : how,
  );
}

/** Whether anybody could tell how the work is split among inner calls. */
export function seesInnerCalls({ what, how }: Flags): boolean {
  return what === What.CallTree || how === How.ReportEveryCall;
}

/** A private copy of a caller's pair. */
export function readFlagReport(routine: string, flagReport: unknown): [number, number] {
  if (typeof flagReport === 'object' && flagReport !== null) {
    const { 0: what, 1: how } = flagReport as FlagReport;
    if (Number.isInteger(what) && Number.isInteger(how)) return [what, how];
  }
  throw new TypeError(`${routine}: flagReport must be a pair of integers, [WHAT, HOW]`);
}
