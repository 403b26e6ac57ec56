import { csvOf, dropText, expect, expectState, figure, open, pointAt, shown, test, type } from './fixtures';

const strongestAngle = async (page) =>
  Number(
    (await csvOf(page, 'far-field')).reduce((most, row) =>
      Number(row[3]) > Number(most[3]) ? row : most,
    )[0],
  );
const pixelsOf = (page) =>
  figure(page, 'field')
    .locator('canvas')
    .evaluate((canvas) => canvas.toDataURL());

async function drag(page, plot, ...places) {
  await page.mouse.move(...(await pointAt(plot, ...places[0])));
  await page.mouse.down();
  for (const place of places.slice(1)) await page.mouse.move(...(await pointAt(plot, ...place)));
  await page.mouse.up();
}

test('a drag turns the wave, the shadow follows, and the link keeps it', async ({ page }) => {
  await open(page, '#/scatter?curve=circle');
  const canvas = figure(page, 'field').locator('canvas');
  await drag(page, canvas, [0.5, 0.1], [0.9, 0.5]);
  await expect(page).toHaveURL(/angle=(89|90|91)/);
  await page.reload();
  await expectState(page, 'done');
  expect(Math.abs((await strongestAngle(page)) - 90)).toBeLessThan(2);
});

test('the waves move, except under reduced motion', async ({ page }) => {
  await open(page, '#/scatter');
  const still = await pixelsOf(page);
  await page.waitForTimeout(200);
  expect(await pixelsOf(page)).toBe(still);
  await page.getByRole('button', { name: 'Play the waves' }).click();
  await expect.poll(() => pixelsOf(page)).not.toBe(still);

  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await open(page, '#/scatter?curve=circle&wavelength=1');
  const first = await pixelsOf(page);
  await expect.poll(() => pixelsOf(page)).not.toBe(first);
});

test('a stroke can be undone, and is mended when it crosses itself', async ({ page }) => {
  await open(page, '#/scatter');
  await page.getByRole('button', { name: 'Draw your own' }).click();
  const plot = figure(page, 'field').locator('.figure-stage');
  await drag(page, plot, [0.5, 0.5]);
  await expect(plot.locator('[data-curve]')).toHaveCount(1);
  await page.getByRole('button', { name: 'Undo the last stroke' }).click();
  await expect(plot.locator('[data-curve]')).toHaveCount(0);
  await drag(page, plot, [0.2, 0.4], [0.6, 0.6], [0.2, 0.6], [0.6, 0.4]);
  await expect(page.getByText(/The curve crosses itself/)).toBeVisible();
  await type(page, 'wavelength', '1e-9');
  await expect(page.getByRole('alert')).toContainText('Lengthen the wavelength');
  await expect(plot.locator('[data-curve]')).toHaveCount(1);
});

test('a dropped file of vertices is the obstacle, in its own units', async ({ page }) => {
  await open(page, '#/scatter?wavelength=0.1');
  await dropText(page, 'wall.csv', 'x,y\n5000,0\n5000,300\n');
  await page.getByRole('button', { name: 'Use as the curve' }).click();
  await expect(page.getByRole('textbox', { name: 'wavelength' })).toHaveValue('34');
  await expectState(page, 'done');
  expect([0, 180]).toContain(await strongestAngle(page));
});

test('segments are added until the far field has settled, unless their number is fixed', async ({ page }) => {
  await open(page, '#/scatter?curve=0,0.45_0,0_1,0_1,1_0,1_0,0.55&wavelength=0.897');
  const error = page.locator('.headline > div', { hasText: 'Far field’s error' }).locator('b');
  await expect(error).toHaveText(/^[01](\.\d+)?%$/);
  await expect(page.getByText('The curve is taken as open.')).toBeVisible();
  await page.getByRole('radio', { name: 'Fixed' }).click();
  await expect(page).toHaveURL(/ppw=15/);
  await expect(page.getByText(/the far field has not settled/)).toBeVisible();
});

test('the explorer opens any block of the hierarchy into its own chain', async ({ page }) => {
  await open(page, '#/factorize?kernel=scatter&n=2048&tol=1e-4&until=factorize');
  const sizeOfFirst = async () => (await csvOf(page, 'factors'))[0][1];
  expect(await sizeOfFirst()).toBe('1024');
  await (await shown(page, 'hierarchy')).locator('[data-part="9"]').click();
  await expect(page).toHaveURL(/part=9/);
  await expect.poll(sizeOfFirst).toBe('256');
  // The census comes from the worker's own factors, so it tells that queries follow the block too.
  await expect.poll(async () => (await csvOf(page, 'factors')).map((row) => row[4] === row[5])[0]).toBe(true);
});

test('a click in an empty view places a disc, and a double click places one', async ({ page }) => {
  await open(page, '#/scatter?curve=none', 'idle');
  const field = figure(page, 'field').locator('.drawable');
  await page.mouse.dblclick(...(await pointAt(field, 0.4, 0.5)));
  await expectState(page, 'done');
  await expect(field.locator('[data-curve]')).toHaveCount(1);
  await expect(page.locator('main .notice')).toHaveCount(0);
});
