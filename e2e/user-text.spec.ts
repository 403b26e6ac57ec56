import { downloaded, expect, open, shown, test } from './fixtures';

test('a control character in a heading spoils no download', async ({ page }) => {
  await page.goto(`#/spectrum?value=${encodeURIComponent('a\x07b\uFFFF<c>&😀')}`);
  await expect(await shown(page, 'samples')).toContainText('<c>&😀');
  const svg = String(await downloaded(page, 'samples', 'SVG'));
  const text = await page.evaluate((file) => {
    const parsed = new DOMParser().parseFromString(file, 'image/svg+xml');
    return (parsed.querySelector('parsererror') ?? parsed.documentElement).textContent;
  }, svg);
  expect(text).toContain('a b <c>&😀');
  expect((await downloaded(page, 'samples', 'PNG')).toString('latin1', 1, 4)).toBe('PNG');
});

test.describe('on Windows', () => {
  test.use({ userAgent: 'Mozilla/5.0 (Windows NT 10.0; Win64; x64)' });

  test('the menu names PowerShell, and a name from a link stays text in it', async ({ page }) => {
    const file = '0123456789abcdef-4x4-cost%2520%2524%25281%252b1%2529%2520%2525PATH%2525.csv';
    await open(page, `#/factorize?matrix=${file}`, 'failed');
    await page.getByLabel('Export', { exact: true }).click();
    await page.getByRole('button', { name: 'Copy as command (PowerShell)' }).click();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
      "--matrix 'cost $(1+1) %PATH%.csv'",
    );
  });
});
