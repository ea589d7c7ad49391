/** A reporter that says how to get what skipped tests need. If `strict`, a skip fails the run. */
export class SkipReporter {
  constructor({ strict }) {
    this.strict = strict;
  }

  onInit(vitest) {
    this.vitest = vitest;
  }

  onTestRunEnd(modules) {
    if (this.vitest.config.testNamePattern) return;
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    const remedies = skipped.map((test) => test.result().note).filter(Boolean);
    for (const remedy of new Set(remedies)) {
      const count = remedies.filter((each) => each === remedy).length;
      this.vitest.logger.log(`${count} skipped. To include them, ${remedy}`);
    }
    if (!this.strict || skipped.length === 0) return;
    const names = skipped.map((test) => `  ${test.fullName}`).join('\n');
    this.vitest.logger.error(`The thorough tier may skip nothing, but skipped:\n${names}`);
    process.exitCode = 1;
  }
}
