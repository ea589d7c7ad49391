// What both engines know of a call. `Engine` says how one is made.

export const MOST_ARGUMENTS = 21;
export const MOST_ARRAYS = 8;

/** A function's value and each argument have two places in the frame. */
export const FRAME_LENGTH = 2 * (MOST_ARGUMENTS + 1);

export const MODES = {
  COLUMN_MAJOR: 0,
  ROW_MAJOR: 1,
  /** Column-major and on the kernels alone. An array's place in the frame holds its byte offset. */
  BLOCKS: 2,
};
