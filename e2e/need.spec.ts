import { csvOf, expect, open, openTab, test } from './fixtures';

test('the page measures whether a butterfly is needed, and runs the whole job on FFTs', async ({ page }) => {
  await open(page, '#/factorize?kernel=fio&n=512&method=fft');
  await expect(page.locator('.method-line')).toContainText('2 nonuniform FFTs');
  await expect(page.locator('.headline')).toContainText('2 steps, down from 27');
  // Each of the two terms has a diagonal for the rows, and one for its half of the columns.
  await expect(page.locator('[data-bar="FFTs"]')).toHaveAttribute('data-count', String(2 * (512 + 256)));
  await openTab(page, 'Your data');
  await page.getByRole('button', { name: 'Measure', exact: true }).click();
  await expect(page.getByText(/^(Yes|No)\. At N = 512/)).toBeVisible();
  const [dense, butterfly, fft] = (await csvOf(page, 'need-memory'))
    .filter(([, size]) => size === '512')
    .map(([, , bytes]) => Number(bytes));
  expect(dense).toBe(16 * 512 ** 2);
  expect(fft).toBeLessThan(butterfly / 5);
});
