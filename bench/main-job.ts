// The whole job in a tab, with every plot drawn, by the page's own clock.
import type { Page } from '@playwright/test';
import { median, report } from './report';
import { reach, startRun, type Tabs, timelineOf } from './tab';

const address = (n: number, seed = 0): string =>
  `#/factorize?kernel=fio&n=${n}&method=ibf&tol=1e-6&seed=${seed}`;

async function timeRun(page: Page, to: string): Promise<{ seconds: number; longestTask: number }> {
  await startRun(page, to);
  await reach(page, 'done');
  const { states, longTasks } = await timelineOf(page);
  const during = longTasks.filter(({ start, duration }) => start + duration >= states.running);
  return {
    seconds: (states.done - states.running) / 1000,
    longestTask: Math.max(0, ...during.map(({ duration }) => duration)),
  };
}

async function firstVisitSeconds(page: Page): Promise<number> {
  await reach(page, 'done');
  return (await timelineOf(page)).states.done / 1000;
}

async function stopMilliseconds(page: Page, afterMilliseconds: number): Promise<number> {
  await startRun(page, address(16384, afterMilliseconds));
  await page.waitForTimeout(afterMilliseconds);
  await page.getByRole('button', { name: 'Stop' }).click();
  await reach(page, 'idle');
  const { states } = await timelineOf(page);
  return states.idle - states.clicked;
}

export async function benchMainJob({ open }: Tabs): Promise<void> {
  const visits = [
    await open('', firstVisitSeconds),
    await open('', firstVisitSeconds),
    await open('', firstVisitSeconds),
  ];
  report({
    name: 'first visit, from navigation to the finished example (N = 1024)',
    value: median(visits),
    unit: ' s',
  });

  await open('', async (page) => {
    await reach(page, 'done');
    let longestTask = 0;
    for (const [n, tries, atMost] of [
      [1024, 5, 1],
      [4096, 3, 4],
      [16384, 1, undefined],
    ] as const) {
      const times: number[] = [];
      // A new seed each time, so that no phase is reused.
      for (let seed = 1; seed <= tries; seed++) {
        const run = await timeRun(page, address(n, seed));
        times.push(run.seconds);
        longestTask = Math.max(longestTask, run.longestTask);
      }
      report({ name: `whole job, N = ${n}`, value: median(times), unit: ' s', atMost });
    }
    report({
      name: 'longest main-thread task in those runs (0: none over 50 ms)',
      value: longestTask,
      unit: ' ms',
      atMost: 100,
    });

    const stops: number[] = [];
    for (const delay of [200, 900, 1700, 2600, 3400]) stops.push(await stopMilliseconds(page, delay));
    report({
      name: 'slowest of five stops, N = 16384, until the workers are idle',
      value: Math.max(...stops),
      unit: ' ms',
      atMost: 200,
    });
  });
}
