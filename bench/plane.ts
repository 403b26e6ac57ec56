import type { Page } from '@playwright/test';
import { withNodeWorkers } from './node';
import { median, report } from './report';
import { reach, type Tabs, timelineOf } from './tab';

/** The first picture of data, which takes a product with K. */
async function firstPictureSeconds(page: Page): Promise<number> {
  await page.locator('[data-panel="Data u"] canvas').waitFor();
  return (await page.evaluate<number>('performance.now()')) / 1000;
}

export async function benchPlane({ open }: Tabs): Promise<void> {
  const seconds: number[] = [];
  while (seconds.length < 3) seconds.push(await open('#/image', firstPictureSeconds));
  report({
    name: 'Image page, from navigation to the picture of the data',
    value: median(seconds),
    unit: ' s',
    atMost: 2,
  });
  const reconstruction = (n: number): Promise<number> =>
    open(`#/image?n=${n}&preconditioner=cg`, async (page) => {
      await page.locator('[data-panel="Image f"] canvas').waitFor();
      await page.evaluate(`document.querySelector('.notice.info button')?.click()`);
      await reach(page, 'done');
      return (await timelineOf(page)).states.done / 1000;
    });
  const usual = await reconstruction(128);
  report({ name: 'Image page at 128², from navigation to the end of the run', value: usual, unit: ' s' });
  report({ name: 'at 256², over that', value: (await reconstruction(256)) / usual, unit: '×', atMost: 8 });
  await withNodeWorkers(async (run) => {
    const { factorization, baselines } = await run(
      'kernel=ellipse2d&param=s=3&n=256&method=matrix-free&order=7',
      { baselines: true },
    );
    report({ name: 'CDY (256, 7): one product', value: factorization.applySeconds, unit: ' s', atMost: 12 });
    report({
      name: 'CDY (256, 7): our direct sum, over that',
      value: (baselines?.directSeconds ?? NaN) / factorization.applySeconds,
      unit: '×',
      atLeast: 1,
    });
  });
  for (const [n, s] of [
    [64, 16],
    [128, 16],
    [256, 16],
    [128, 3],
  ]) {
    await withNodeWorkers(async (run) => {
      const { factorization } = await run(
        `kernel=ellipse2d&param=s=${s}&n=${n}&tol=1e-4&method=fft&threads=1`,
      );
      const name = `fft at ${n}², s = ${s}, as ${factorization.transforms?.count} terms`;
      report({ name: `${name}: memory`, value: factorization.bytes / 1e6, unit: ' MB' });
      report({ name: `${name}: build`, value: factorization.buildSeconds, unit: ' s' });
      report({ name: `${name}: apply`, value: 1e3 * factorization.applySeconds, unit: ' ms' });
    });
  }
  for (const [n, atMost] of [
    [64, 20],
    [128, 180],
  ]) {
    await withNodeWorkers(async (run) => {
      const start = performance.now();
      const { peakBytes } = await run(`kernel=ellipse2d&n=${n}&tol=2e-4&inverse-tol=1e-3&until=solve`);
      report({
        name: `${n}²: factorize, invert and solve`,
        value: (performance.now() - start) / 1000,
        unit: ' s',
        atMost,
      });
      report({ name: `${n}²: peak memory`, value: peakBytes / 1e9, unit: ' GB', atMost: 3 });
    });
  }
}
