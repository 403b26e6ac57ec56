import type { Page } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { median, report } from './report';
import { reach, timelineOf, type Tabs } from './tab';

/** By the page's own clock, until the first figure has something drawn in it. */
const FIRST_FIGURE = `new Promise((resolve) => {
  const look = () => (document.querySelector('.figure-stage')?.querySelector(':scope > svg') ? resolve(performance.now()) : setTimeout(look, 10));
  look();
})`;

/** Workers' scripts count too. */
async function scriptKilobytes(page: Page, address: string): Promise<number> {
  const urls = new Set<string>();
  page.context().on('request', (request) => urls.add(request.url()));
  await page.goto(new URL(`./${address}`, page.url()).href);
  await page.evaluate(FIRST_FIGURE);
  await reach(page, 'done');
  const scripts = await Promise.all(
    [...urls]
      .filter((url) => url.endsWith('.js'))
      .map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer(), { level: 9 })),
  );
  return scripts.reduce((total, { length }) => total + length, 0) / 1000;
}

export async function benchLessons({ open }: Tabs): Promise<void> {
  const chosen: number[] = [];
  const cold: number[] = [];
  for (const [k] of readdirSync('lessons')
    .filter((file) => file.endsWith('.mdx'))
    .entries()) {
    chosen.push(
      await open('#/lessons', async (page) => {
        await page.waitForTimeout(2000);
        await page.locator('.course li a').nth(k).click();
        return ((await page.evaluate<number>(FIRST_FIGURE)) - (await timelineOf(page)).states.clicked) / 1000;
      }),
    );
    cold.push(
      await open(
        `#/lessons?lesson=${k + 1}`,
        async (page) => (await page.evaluate<number>(FIRST_FIGURE)) / 1000,
      ),
    );
  }
  report({
    name: 'from a click on a lesson to its first figure: the median',
    value: median(chosen),
    unit: ' s',
  });
  report({
    name: `the slowest (lesson ${chosen.indexOf(Math.max(...chosen)) + 1})`,
    value: Math.max(...chosen),
    unit: ' s',
    atMost: 1,
  });
  report({
    name: 'from a link, in a new browser profile: the median',
    value: median(cold),
    unit: ' s',
    atMost: 1,
  });
  for (const [address, atMost] of [
    ['#/factorize', 300],
    ['#/lessons?lesson=1', undefined],
  ] as const)
    report({
      name: `gzipped script for ${address}, with the workers’`,
      value: await open('favicon.svg', (page) => scriptKilobytes(page, address)),
      unit: ' kB',
      atMost,
    });
}
