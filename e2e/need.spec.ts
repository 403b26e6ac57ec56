import { csvOf, expect, open, test } from './fixtures';

test('the page measures whether a butterfly is needed, and runs the whole job on FFTs', async ({ page }) => {
  await open(page, '#/factorize?kernel=fio&n=512&method=fft');
  await expect(page.locator('.method-line')).toContainText('2 nonuniform FFTs');
  await expect(page.locator('.headline')).toContainText('2 steps, down from 27');
  // Each of the two terms has a diagonal for the rows, and one for its half of the columns.
  await expect(page.locator('[data-bar="FFTs"]')).toHaveAttribute('data-count', String(2 * (512 + 256)));
  await page.getByRole('button', { name: 'Do you need a butterfly?' }).click();
  await page.getByRole('button', { name: 'Measure', exact: true }).click();
  await expect(page.getByText(/^(Yes|No)\. At N = 512/)).toBeVisible();
  const [dense, butterfly, fft] = (await csvOf(page, 'need-memory'))
    .filter(([, size]) => size === '512')
    .map(([, , bytes]) => Number(bytes));
  expect(dense).toBe(16 * 512 ** 2);
  expect(fft).toBeLessThan(butterfly / 5);
});

test('the buttons below stay where they are when the chapter arrives', async ({ page }) => {
  let deliver;
  const isDelivered = new Promise((resolve) => (deliver = resolve));
  await page.route('**/NeedChapter*', (route) => isDelivered.then(() => route.continue()));
  await open(page, '#/factorize?n=64&until=factorize');
  const chapter = page.locator('.awaited-controls').locator('..');
  await chapter.scrollIntoViewIfNeeded();
  const { height } = await chapter.boundingBox();
  deliver();
  await expect(chapter.getByRole('button', { name: 'Measure', exact: true })).toBeVisible();
  expect((await chapter.boundingBox()).height).toBeCloseTo(height, 0);
});
