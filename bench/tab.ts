import type { Page } from '@playwright/test';

export interface Tabs {
  /** A new page in a new profile, which is closed when `use` ends. */
  readonly open: <Result>(address: string, use: (page: Page) => Promise<Result>) => Promise<Result>;
}

export interface Timeline {
  /** When the run state last became each of its values, by the page's clock. */
  readonly states: Record<string, number>;
  readonly longTasks: { start: number; duration: number }[];
}

/** Runs in the page before its own scripts. It is text so that no compiler's helpers end up in it. */
export const RECORD_TIMELINE = `
  window.timeline = { states: {}, longTasks: [] };
  let state;
  new MutationObserver(() => {
    const now = document.querySelector('main')?.dataset.runState;
    if (now !== state) timeline.states[(state = now)] = performance.now();
  }).observe(document, { subtree: true, childList: true, attributeFilter: ['data-run-state'] });
  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) timeline.longTasks.push({ start: startTime, duration });
  }).observe({ type: 'longtask' });
  addEventListener('click', ({ timeStamp }) => (timeline.states.clicked = timeStamp), true);
`;

export function timelineOf(page: Page): Promise<Timeline> {
  return page.evaluate<Timeline>('window.timeline');
}

/** Polls slowly, so that waiting takes no core from the run. */
export async function reach(page: Page, state: string): Promise<void> {
  await page.waitForFunction(
    `['${state}', 'failed'].includes(document.querySelector('main')?.dataset.runState)`,
    undefined,
    { polling: 100, timeout: 900_000 },
  );
  if ((await page.locator('main').getAttribute('data-run-state')) !== state)
    throw new Error(await page.getByRole('alert').innerText());
}

/** Changes the address, and presses Run if the run waits for it. */
export async function startRun(page: Page, address: string): Promise<void> {
  await page.evaluate(`new Promise((resolve) => {
    addEventListener('hashchange', () => setTimeout(resolve), { once: true });
    location.hash = ${JSON.stringify(address)};
  })`);
  await page.evaluate(`document.querySelector('.notice.info button')?.click()`);
}

/** A figure of the latest run, from the page's headline. */
export async function shownFigure(page: Page, name: string): Promise<number> {
  const run = await page.locator('[data-run]').getAttribute('data-run');
  return (JSON.parse(run ?? '{}') as Record<string, number>)[name];
}
