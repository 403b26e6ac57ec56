// The largest jobs that a tab is meant for, and whether many small ones leave anything behind.
import type { Page } from '@playwright/test';
import { report } from './report';
import { reach, shownFigure, startRun, type Tabs } from './tab';

const ROUNDS = 200;

/** The page and its workers together, after a collection. */
async function megabytesOf(page: Page): Promise<number> {
  return (
    (await page.evaluate<number>('performance.measureUserAgentSpecificMemory().then(({ bytes }) => bytes)')) /
    1e6
  );
}

async function runAndCancel(page: Page, firstSeed: number, count: number): Promise<void> {
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    await startRun(page, `#/factorize?n=4096&seed=${seed}`);
    await page.waitForTimeout((37 * seed) % 300);
    await page.evaluate(
      `[...document.querySelectorAll('.run-row button')].find(({ textContent }) => textContent === 'Stop').click()`,
    );
    await startRun(page, `#/factorize?n=300&until=solve&seed=${seed}`);
    await reach(page, 'done');
  }
}

export async function benchEndurance({ open }: Tabs): Promise<void> {
  await open('#/factorize?n=64', async (page) => {
    await reach(page, 'done');
    await startRun(page, '#/factorize?n=262144&tol=1e-3&until=factorize');
    await reach(page, 'done');
    report({
      name: 'N = 262144 at 1e-3: stored factors',
      value: (await shownFigure(page, 'bytes')) / 1e9,
      unit: ' GB',
      atMost: 2,
    });
    report({ name: 'their build', value: await shownFigure(page, 'buildSeconds'), unit: ' s' });
    report({ name: 'their error', value: await shownFigure(page, 'error'), unit: '', atMost: 1e-3 });
  });
  await open('#/factorize?n=4096', async (page) => {
    await reach(page, 'done');
    // The table of runs fills up first.
    await runAndCancel(page, 1, 50);
    const before = await megabytesOf(page);
    await runAndCancel(page, 51, ROUNDS);
    report({
      name: `memory after ${ROUNDS} more runs and ${ROUNDS} cancellations, over the ${Math.round(before)} MB before`,
      value: (await megabytesOf(page)) / before,
      unit: '×',
      atMost: 1.1,
    });
  });
}
