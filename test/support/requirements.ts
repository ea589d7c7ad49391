import { describe, it } from 'vitest';

export const INSTALL = 'run scripts/install-system-packages.sh';

/** A suite that needs something installed. Without it the suite is skipped, or in CI fails. */
export function describeIf(present, title, install, suite) {
  if (present) return describe(title, suite);
  const reason = `${title}: to run this, ${install}`;
  if (!process.env.CI) return it.skip(reason);
  it(title, () => {
    throw new Error(reason);
  });
}
