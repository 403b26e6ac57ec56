// npm run screenshot takes the README's pictures from the built app.
import { chromium } from '@playwright/test';
import { findBrowser } from './find-browser';
import { serveBuilt } from './serve-built';

const [site, browser] = await Promise.all([serveBuilt(), chromium.launch(await findBrowser())]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: 'reduce' });
  await page.goto(site.url);
  await page.locator('main[data-run-state="done"]').waitFor();
  await page.locator('[data-nonzeros]').first().waitFor();
  await page.locator('[data-part="matrix"]').waitFor();
  await page.screenshot({ path: 'docs/factorize.png' });
  for (const [name, address] of [
    ['scatter', 'scatter?curve=dish&wavelength=0.2&angle=15'],
    ['spectrum', 'spectrum'],
  ]) {
    await page.goto('about:blank');
    await page.goto(`${site.url}#/${address}`, { waitUntil: 'networkidle' });
    await page.locator('main[data-run-state="done"]').waitFor();
    await page.screenshot({ path: `docs/${name}.png` });
  }
} finally {
  await browser.close();
  site.close();
}
