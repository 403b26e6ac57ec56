import { csvOf, dropText, expect, expectState, figure, open, pointAt, test, type } from './fixtures';

const peak = async (page, row, name) =>
  Number(await page.locator('[data-table="peaks"] tbody tr').nth(row).getAttribute(`data-${name}`));

test('the peaks of Mauna Loa outlast a dragged gap, which the inverse nonuniform FFT does not', async ({
  page,
}) => {
  await open(page, '#/spectrum?damp=auto');
  await expect(figure(page, 'spectrum').locator('[data-series="least squares"]')).toHaveCount(1);
  const samples = figure(page, 'samples').locator('.figure-stage > svg');
  await page.mouse.move(...(await pointAt(samples, 0.5, 0.4)));
  await page.mouse.down();
  await page.mouse.move(...(await pointAt(samples, 0.5, 0.5)), { steps: 3 });
  await page.mouse.up();
  await expect(page).toHaveURL(/gap=19\d\d/);
  await expect(page.getByText(/do not determine the inverse nonuniform FFT/)).toBeVisible();
  await expect(figure(page, 'spectrum').locator('[data-series="least squares"]')).toHaveCount(0);
  expect(await peak(page, 0, 'frequency')).toBeCloseTo(1, 2);
  expect(await peak(page, 0, 'amplitude')).toBeCloseTo(2.85, 1);

  await page.getByRole('radio', { name: /^0\.(49|50)/ }).check();
  await expect(page).toHaveURL(/peak=2/);
  await expect(figure(page, 'fold').getByRole('heading')).toHaveText(/Folded at 0\.(49|50)\d+ years/);
});

test('a dropped table is asked about, gives its peak, and outlasts a mistake and a reload', async ({
  page,
}) => {
  await open(page, '#/spectrum');
  const months = Array.from(
    { length: 120 },
    (_, k) =>
      `01/${(k % 12) + 1}/${2000 + Math.floor(k / 12)},${k === 7 ? '' : 3 * Math.sin((Math.PI * k) / 3)}`,
  );
  await dropText(page, 'rain.csv', ['<b>when</b>,rain', ...months].join('\n'));
  await expect(page.getByRole('dialog')).toContainText('<b>when</b>');
  await expect(page.getByRole('button', { name: 'Find the spectrum' })).toBeDisabled();
  await page.getByRole('button', { name: 'The day is first' }).click();
  await expect(page.getByRole('dialog')).toContainText('119 samples. 1 row has no value');
  await page.getByRole('button', { name: 'Find the spectrum' }).click();
  await expect.poll(() => peak(page, 0, 'frequency')).toBeCloseTo(2, 2);
  await type(page, 'max-frequency', '1e12');
  await expect(page.getByRole('alert')).toContainText('do not fit in');
  await page.getByRole('button', { name: 'Let the samples choose it' }).click();
  await expect(page).toHaveURL(/rain\.csv(?!.*max-frequency)/);
  await page.reload();
  await expectState(page, 'done');
  const amplitude = await peak(page, 0, 'amplitude');
  expect(amplitude).toBeCloseTo(3, 1);
  expect(Math.max(...(await csvOf(page, 'spectrum')).map((row) => Number(row[1])))).toBeCloseTo(amplitude, 5);
});
