import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { median, report } from './report';
import { reach, type Tabs } from './tab';

/** By the page's own clock, until the first figure has something drawn in it. */
const FIRST_FIGURE = `new Promise((resolve) => {
  const look = () => (document.querySelector('.figure-stage')?.querySelector(':scope > svg') ? resolve(performance.now()) : setTimeout(look, 10));
  look();
})`;

/** Workers' scripts count too. */
async function scriptKilobytes(page: Page, address: string): Promise<number> {
  const urls = new Set<string>();
  page.context().on('request', (request) => urls.add(request.url()));
  await page.evaluate(`location.hash = ${JSON.stringify(address)}`);
  await page.reload();
  await reach(page, 'done');
  const scripts = await Promise.all(
    [...urls]
      .filter((url) => url.endsWith('.js'))
      .map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer(), { level: 9 })),
  );
  return scripts.reduce((total, { length }) => total + length, 0) / 1000;
}

export async function benchLessons({ open }: Tabs): Promise<void> {
  const seconds: number[] = [];
  for (const [k] of readdirSync('lessons')
    .filter((file) => file.endsWith('.mdx'))
    .entries())
    seconds.push(
      await open(
        `#/lessons?lesson=${k + 1}`,
        async (page) => (await page.evaluate<number>(FIRST_FIGURE)) / 1000,
      ),
    );
  report({
    name: 'a lesson in a new tab, to its first figure: the median',
    value: median(seconds),
    unit: ' s',
  });
  report({
    name: `the slowest (lesson ${seconds.indexOf(Math.max(...seconds)) + 1})`,
    value: Math.max(...seconds),
    unit: ' s',
    atMost: 1,
  });
  for (const address of ['#/factorize', '#/lessons?lesson=1'])
    report({
      name: `gzipped script for ${address}, with the workers’`,
      value: await open('#/lessons', (page) => scriptKilobytes(page, address)),
      unit: ' kB',
      atMost: 300,
    });
}
