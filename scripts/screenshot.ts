// npm run screenshot takes the README's picture from the built app.
import { chromium } from '@playwright/test';
import { findBrowser } from './find-browser';
import { serveBuilt } from './serve-built';

const [site, browser] = await Promise.all([serveBuilt(), chromium.launch(await findBrowser())]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1500 }, reducedMotion: 'reduce' });
  await page.goto(`${site.url}#/factorize?kernel=fio&n=1024&method=ibf&tol=1e-6`);
  await page.locator('main[data-run-state="done"] [data-figure="inspector"] [data-rank]').waitFor();
  await page.locator('[data-nonzeros]').first().waitFor();
  await page.locator('[data-figure="matrix"] canvas').waitFor();
  await page.screenshot({ path: 'docs/factorize.png' });
} finally {
  await browser.close();
  site.close();
}
