import { expect, open, test } from './fixtures';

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
