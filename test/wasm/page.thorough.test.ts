// The example page, as a visitor uses it.
import { expect, it } from 'vitest';
import { root } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { describeWithWasm } from '../support/wasm';
import { CHROMIUM, useBrowser } from './browser';

describeWithWasm('the example page', () => {
  describeIf(CHROMIUM, 'in Chromium', INSTALL, () => {
    const visit = useBrowser();

    it('marks where an exception arose or came in, as the matrix is edited', () =>
      visit(root, 'examples/page/index.html', async (page) => {
        const type = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
        const state = async () => ({
          verdict: await page.getByRole('status').textContent(),
          marked: await page
            .locator('.culprit')
            .evaluateAll((cells) => cells.map((cell) => cell.ariaLabel)),
        });
        await page.locator('.culprit').waitFor();
        expect(await state()).toEqual({
          verdict: expect.stringMatching(/overflowed.*row 2, column 2.*dgetrf2/),
          marked: ['LU, row 2, column 2'],
        });

        await type('A, row 1, column 2', '0');
        expect((await state()).marked).toEqual([]);
        await type('b, row 2, column 1', 'NaN');
        expect((await state()).marked).toEqual(['b, row 2, column 1']);

        await type('b, row 2, column 1', '<img src=x>');
        expect((await state()).verdict).toContain('“<img src=x>” is not a number');

        await page.getByRole('button', { name: 'Overflow in the solution' }).click();
        expect((await state()).marked).toEqual(['x, row 1, column 1']);
      }));
  });
});
