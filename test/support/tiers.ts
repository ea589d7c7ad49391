// `npm test` is the quick tier. `npm run test:thorough` sets THOROUGH=1, which adds the files named
// *.thorough.test.ts and whatever the functions below hold back.
export const THOROUGH = process.env.THOROUGH === '1';

/** A count, size or list that depends on the tier. */
export const byTier = (quick, full) => (THOROUGH ? full : quick);

/** Keeps a test or suite for the thorough tier: `thorough(it)('title', ...)`. */
export const thorough = (declare) => byTier(() => {}, declare);
