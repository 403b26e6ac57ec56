// Every tile of the catalogue in a tab: whether it opens without a warning, and how far off its estimate of time is.
import type { Page } from '@playwright/test';
import { linkTo } from '../app/state/route';
import { showcaseOf } from '../app/state/showcase';
import { KERNELS } from '../src/core/kernels/catalogue';
import { settingsOf } from '../src/core/settings/experiment';
import { report } from './report';
import { reach, type Tabs, timelineOf } from './tab';

async function measure(page: Page): Promise<{ ratio: number; warnings: number }> {
  const waiting = page.getByRole('button', { name: 'Start this run' });
  await page.locator('main').waitFor();
  if (await waiting.isVisible()) await waiting.click();
  await reach(page, 'done');
  const { states } = await timelineOf(page);
  const expected = Number(
    await page.locator('[data-expected-seconds]').getAttribute('data-expected-seconds'),
  );
  return {
    ratio: (states.done - states.running) / 1000 / expected,
    warnings: await page.locator('main > .notice.warning').count(),
  };
}

export async function benchTiles({ open }: Tabs): Promise<void> {
  for (const kernel of Object.keys(KERNELS)) {
    const addresses = {
      tile: linkTo('factorize', settingsOf(showcaseOf('factorize', kernel))),
      'tile of the Solve page': linkTo('solve', settingsOf(showcaseOf('solve', kernel))),
      'bare link': `#/factorize?kernel=${kernel}`,
    };
    for (const [way, address] of Object.entries(addresses)) {
      const { ratio, warnings } = await open(address, measure);
      report({
        name: `${kernel}, by its ${way}: ${ratio > 1 ? 'time over estimate' : 'estimate over time'} (${warnings} warnings)`,
        value: Math.max(ratio, 1 / ratio),
        unit: '×',
        atMost: 3,
      });
    }
  }
}
