import type { Page } from '@playwright/test';
import { median, report } from './report';
import { reach, startRun, type Tabs } from './tab';

const HOVERS = 25;
const ZOOM_STEPS = 120;

/** From a move of the pointer to the frame after `selector` has changed. */
const TIME_HOVER = (selector: string): string => `window.answered = new Promise((resolve) => {
  addEventListener('pointermove', ({ timeStamp }) => {
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    });
    observer.observe(document.querySelector('${selector}'), { subtree: true, attributes: true, characterData: true, childList: true });
  }, { once: true, capture: true });
}); 0`;

/** One turn of the wheel a frame, in on the selected block and out again. */
const TIME_ZOOM = `(async () => {
  const lens = document.querySelector('[data-figure="lens"] .zoomable');
  const { x, y, width, height } = lens.querySelector('.ring').getBoundingClientRect();
  const start = performance.now();
  for (let step = 0; step < ${ZOOM_STEPS}; step++) {
    lens.dispatchEvent(new WheelEvent('wheel', { bubbles: true, cancelable: true, view: window, ctrlKey: true, clientX: x + width / 2, clientY: y + height / 2, deltaY: step < ${ZOOM_STEPS / 2} ? -12 : 12 }));
    await new Promise(requestAnimationFrame);
  }
  return (1000 * ${ZOOM_STEPS}) / (performance.now() - start);
})()`;

async function show(page: Page, id: string): Promise<void> {
  await page.evaluate(`document.querySelector('[data-figure="${id}"]').scrollIntoView({ block: 'center' })`);
  await page.waitForTimeout(2500);
}

async function hoverMilliseconds(page: Page, over: string, watched: string): Promise<number[]> {
  const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator(over).boundingBox()) ?? {};
  const times: number[] = [];
  for (let k = 0; k < HOVERS; k++) {
    const share = (k + 0.5) / HOVERS;
    await page.evaluate(TIME_HOVER(`[data-figure="${watched}"] .figure-stage`));
    await page.mouse.move(x + share * width, y + share * height);
    times.push(await page.evaluate<number>('window.answered'));
    await page.waitForTimeout(150);
  }
  return times;
}

export async function benchExplorer({ open }: Tabs): Promise<void> {
  await open('#/factorize?n=64', async (page) => {
    await reach(page, 'done');
    await startRun(page, '#/factorize?n=65536&until=factorize&factor=5&tab=block');
    await reach(page, 'done');
    for (const [name, id, over, watched] of [
      ['K, to its readout', 'matrix', '[data-matrix]', 'matrix'],
      ['K, to the inspected block', 'matrix', '[data-matrix]', 'inspector'],
      ['the ladder, to its path', 'ladder', '[data-part="matrix"] canvas', 'ladder'],
    ]) {
      await show(page, id);
      const times = await hoverMilliseconds(page, `[data-figure="${id}"] ${over}`, watched);
      report({ name: `N = 65536, median hover on ${name}`, value: median(times), unit: ' ms', atMost: 50 });
    }
    await page.getByRole('tab', { name: 'The factors' }).click();
    await page.locator('[data-figure="lens"]').waitFor();
    await show(page, 'lens');
    report({
      name: 'N = 65536, zooming from a whole factor to its entries and back',
      value: await page.evaluate<number>(TIME_ZOOM),
      unit: ' frames/s',
      atLeast: 30,
    });
  });
}
