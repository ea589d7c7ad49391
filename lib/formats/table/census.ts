// Counts rows by their bytes alone, far sooner than they can be split into cells. It may count too
// few, but not too many, so a table that it finds too large is too large.
import { checkpoint } from '../../backend/stop';
import type { ReadOptions } from '../options';
import type { Source } from '../source';
import { piecesOfText } from '../text';
import { keepsEmptyRows } from './body';

// A state is a sum of these. Its low byte is free, to index the table of steps with the next byte.
/** The line has been counted, or may be no row. */
const JUDGED = 1 << 8;
const PERHAPS_IN_QUOTES = 1 << 9;
/** A quote after this byte can close a cell, but cannot open one. */
const AFTER_TEXT = 1 << 10;
const NEW_ROW_BIT = 11;
const NEW_ROW = 1 << NEW_ROW_BIT;

const isAscii = (character: string) => character < '\x80';

function step(state: number, character: string, delimiter: string, options: ReadOptions): number {
  const kept = state & (JUDGED | PERHAPS_IN_QUOTES);
  if (character === '\n' || character === '\r') {
    return state & PERHAPS_IN_QUOTES ? JUDGED | PERHAPS_IN_QUOTES : 0;
  }
  if (character === '"') return (state & JUDGED) | (state & AFTER_TEXT ? 0 : PERHAPS_IN_QUOTES);
  const mark = options.comment?.[0] ?? '#';
  // Which character a byte beyond ASCII belongs to depends on the code page.
  if (!isAscii(character)) return isAscii(mark) ? kept : kept | JUDGED;
  if (/\s/.test(character)) return kept;
  if (['#', '%', mark].includes(character)) return kept | JUDGED;
  if (character === delimiter && !keepsEmptyRows(options)) return kept;
  const isText = character !== delimiter && character !== '\\';
  return kept | JUDGED | (isText ? AFTER_TEXT : 0) | (state & JUDGED ? 0 : NEW_ROW);
}

class Census {
  rows = 0;
  private state = 0;
  private readonly steps: Uint16Array;

  constructor(delimiter: string, options: ReadOptions) {
    this.steps = Uint16Array.from({ length: 2 * NEW_ROW }, (_, index) =>
      step(index, String.fromCharCode(index & 0xff), delimiter, options),
    );
  }

  add(piece: Uint8Array): void {
    const { steps } = this;
    let { state } = this;
    let rows = 0;
    for (let at = 0; at < piece.length; at++) {
      state = steps[state | piece[at]];
      rows += state >> NEW_ROW_BIT;
    }
    this.state = state;
    this.rows += rows;
  }
}

/** At least so many lines begin a row, titles and headers included. It stops when it has `enough`. */
export function countRows(
  source: Source,
  delimiter: string,
  options: ReadOptions,
  enough: number,
): number {
  const census = new Census(delimiter, options);
  for (const piece of piecesOfText(source)) {
    checkpoint();
    census.add(piece);
    if (census.rows >= enough) break;
  }
  return census.rows;
}
