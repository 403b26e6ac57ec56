import {
  csvOf,
  dropText,
  exported,
  expect,
  expectState,
  figure,
  open,
  pointAt,
  test,
  type,
} from './fixtures';

test('a placed event focuses in the panel, and pointing there draws its hyperbola', async ({ page }) => {
  await open(page, '#/seismic?events=none&size=300');
  const panel = figure(page, 'panel');
  await page.mouse.move(...(await pointAt(panel.locator('canvas'), 0.5, 0.5)));
  await expect(figure(page, 'gather').locator('[data-hyperbola]')).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(page).toHaveURL(/events=(1\.9|2)[\d.]*,0\.(29|3)/);
  await expectState(page, 'done');
  await expect(page.locator('[data-table="events"] tbody tr')).toHaveCount(1);
  const rows = await csvOf(page, 'panel');
  const sums = rows.map((row) => Math.max(...row.slice(1).map(Number)));
  expect(Number(rows[sums.indexOf(Math.max(...sums))][0])).toBeCloseTo(2, 1);
  await expect(page.locator('.headline')).toContainText(/times as (long|fast)/);
  await panel.getByRole('button', { name: /^Event 1/ }).press('Delete');
  await expect(page).toHaveURL(/events=none/);
});

test('a dropped gather is transposed, lists its event, and calls only an unset spacing a guess', async ({
  page,
}) => {
  await open(page, '#/seismic?size=250');
  const echo = (time, offset) =>
    Math.exp(-(((time - Math.hypot(0.2, offset / 2000)) / 0.012) ** 2)).toFixed(4);
  const trace = (_, k) => Array.from({ length: 120 }, (_, row) => echo(0.004 * row, 50 * k)).join(' ');
  await dropText(page, 'shot.txt', Array.from({ length: 12 }, trace).join('\n'));
  await page.getByRole('button', { name: 'Use as the gather' }).click();
  await expect(page.getByText(/0.004 between samples and 0.025 between traces are guesses/)).toBeVisible();
  await page.getByLabel('Transpose').check();
  await type(page, 'dx', '50');
  await expect(page.getByText(/so 0.004 between samples is a guess/)).toBeVisible();
  await page.getByRole('button', { name: 'It is right' }).click();
  await expect(page.getByText(/guess/)).toHaveCount(0);
  await expect(page.locator('[data-table="events"] tbody td:nth-child(-n + 3)')).toHaveText(['0.2', '2000'], {
    useInnerText: true,
  });
  await expectState(page, 'done');
  expect(String(await exported(page, 'Panel with its axes'))).toContain('slowness.npy');
});
