import { expectAboveSettings } from './appearance';
import { expect, figure, open, shown, test } from './fixtures';

const SMALL = '#/factorize?n=64&until=factorize';

test('a menu works from the keyboard, and closes on Escape, on Tab past its end and on a press elsewhere', async ({
  page,
}) => {
  await open(page, SMALL);
  const button = page.getByLabel('Export', { exact: true });
  const items = page.locator('.site-header .menu > div button:enabled');
  await button.press('Enter');
  await expect(items.first()).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(items).toHaveCount(0);
  await expect(button).toBeFocused();

  await button.press('Space');
  await expect(items.first()).toBeFocused();
  await items.last().press('Tab');
  await expect(items).toHaveCount(0);
  await expect(page.getByLabel('Switch between light and dark')).toBeFocused();

  for (const closer of [button, page.getByRole('heading', { name: 'Butterfly Playground' })]) {
    await button.click();
    await expect(items.first()).toBeVisible();
    await closer.click();
    await expect(items).toHaveCount(0);
  }

  await button.press('Enter');
  await Promise.all([page.waitForEvent('download'), items.filter({ hasText: /experiment/i }).press('Enter')]);
  await expect(button).toBeFocused();
});

test('on a phone, menus and tooltips stay inside the window', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await open(page, SMALL);
  await page.locator('main .term').first().focus();
  await expect(page.getByRole('tooltip')).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('Escape');
  await expect(page.getByRole('tooltip')).toHaveCount(0);

  const download = page.getByRole('button', { name: /^Download/ }).last();
  await download.evaluate((button) => button.scrollIntoView({ block: 'end' }));
  await download.click();
  await expect(page.locator('.menu > div')).toBeInViewport({ ratio: 1 });
});

test("the tour's card follows what it points at, and Escape ends it", async ({ page }) => {
  await open(page, SMALL);
  await page.getByRole('button', { name: 'Take a short tour' }).click();
  for (let stop = 0; stop < 2; stop++) await page.getByRole('button', { name: 'Next', exact: true }).click();
  const card = page.getByRole('dialog', { name: 'Tour' });
  const topOf = async (locator) => (await locator.boundingBox()).y;
  await expect
    .poll(async () => Math.abs((await topOf(card)) - (await topOf(page.locator('[data-toured]')))))
    .toBeLessThan(2);
  await page.keyboard.press('Escape');
  await expect(card).toHaveCount(0);
});

test('focus returns from a dialog and from the tour, and passes on from a button that goes', async ({
  page,
}) => {
  const button = (name) => page.getByRole('button', { name, exact: true });
  await open(page, '#/factorize?phase=x*xi&n=16&until=factorize&tol=none', 'failed');
  await button('Run with the rest').press('Enter');
  await expect(page.locator('main :focus')).toBeVisible();

  for (const [opener, closer] of [
    [page.getByRole('button', { name: /^Embed/ }).first(), 'Close'],
    [button('Files'), 'Close'],
    [button('Take a short tour'), 'End the tour'],
  ]) {
    await opener.press('Enter');
    await button(closer).press('Enter');
    await expect(opener).toBeFocused();
  }

  // The button that opens this dialog gives way to a chip, and the chip to the button.
  const points = page.getByLabel('Points x…');
  await points.focus();
  const buffer = Buffer.from(Array.from({ length: 16 }, (_, k) => k / 16).join('\n'));
  await points.setInputFiles({ name: 'x.csv', mimeType: 'text/plain', buffer });
  await page.locator('dialog .button.primary').first().press('Enter');
  await expect(page.locator('.file-chip')).toBeFocused();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(points).toBeFocused();

  await open(page, '#/train?n=8&method=nearest');
  const tradeoff = await shown(page, 'tradeoff');
  await button('Add 5% noise').press('Enter');
  await expect(tradeoff.locator(':focus')).toBeVisible();
});

test('on a phone, a setting brings the picture that it changes above the settings', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 660 });
  await open(page, '#/seismic?size=300');
  await page.getByRole('button', { name: 'Settings', exact: true }).click();
  await page.locator('[data-changes="panel"] [type="range"]').first().press('ArrowLeft');
  await expectAboveSettings(figure(page, 'panel').locator('.figure-stage'));
});
