import { csvOf, dropText, expect, expectState, figure, open, pointAt, test, type } from './fixtures';

test('a placed event focuses in the panel, and pointing there draws its hyperbola', async ({ page }) => {
  await open(page, '#/seismic?events=none&size=300');
  const panel = figure(page, 'panel');
  await page.mouse.move(...(await pointAt(panel.locator('canvas'), 0.5, 0.5)));
  await expect(figure(page, 'gather').locator('[data-hyperbola]')).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(page).toHaveURL(/events=(1\.9|2)[\d.]*,0\.(29|3)/);
  await expectState(page, 'done');
  const sums = (await csvOf(page, 'panel')).map((row) => Math.max(...row.map(Number)));
  expect(Math.abs(sums.indexOf(Math.max(...sums)) - 149)).toBeLessThan(3);
  await expect(page.locator('.headline')).toContainText(/times as (long|fast)/);
  await panel.getByRole('button', { name: /^Event 1/ }).press('Delete');
  await expect(page).toHaveURL(/events=none/);
});

test('a dropped gather says that its spacings are guesses until they are set', async ({ page }) => {
  await open(page, '#/seismic?size=250');
  await dropText(
    page,
    'shot.txt',
    Array.from({ length: 40 }, (_, k) => `${Math.sin(k / 3)} 0 ${Math.cos(k / 3)}`).join('\n'),
  );
  await page.getByRole('button', { name: 'Use as the gather' }).click();
  await expect(page.getByText(/are guesses/)).toBeVisible();
  await type(page, 'dt', '0.002');
  await type(page, 'dx', '10');
  await expectState(page, 'done');
  await expect(page.getByText(/are guesses/)).toHaveCount(0);
});
