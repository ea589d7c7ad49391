import { afterAll, beforeAll, vi } from 'vitest';

/**
 * For a file that solves doubtful problems with nobody listening, on purpose. Keeps the warnings
 * about them out of the run's output, where any warning fails CI.
 */
export function muteLinalgWarnings() {
  const emit = process.emitWarning.bind(process);
  let spy;
  beforeAll(() => {
    spy = vi.spyOn(process, 'emitWarning').mockImplementation((message, options, ...rest) => {
      if (options?.type !== 'LinalgWarning') emit(message, options, ...rest);
    });
  });
  afterAll(() => spy.mockRestore());
}
