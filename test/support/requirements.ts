import { describe, it } from 'vitest';

export const INSTALL = 'run scripts/install-system-packages.sh';

/** A suite that needs something installed. Without it the suite is skipped: see skips.mjs. */
export function describeIf(present, title, install, suite) {
  if (present) describe(title, suite);
  else it(title, ({ skip }) => skip(install));
}
