// A slider is moved once a frame, back and forth, and the page is watched for new factors.
import { report } from './report';
import { reach, type Tabs } from './tab';

const SECONDS = 4;

/** Counts the frames that show a finished ladder, with another error than the last one did. */
const DRAG = (name: string, low: number, high: number): string => `(async () => {
  const slider = document.querySelector('[aria-label="${name} slider"]');
  const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value');
  const start = performance.now();
  let [redraws, shown] = [0, ''];
  for (let seconds = 0; seconds < ${SECONDS}; seconds = (performance.now() - start) / 1000) {
    set.call(slider, ${low} + ${high - low} * Math.abs(seconds % 2 - 1));
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await new Promise(requestAnimationFrame);
    const headline = document.querySelector('.headline[data-stale="false"]')?.textContent.split('Solve')[0] ?? shown;
    if (headline !== shown && document.querySelector('[data-figure="ladder"][data-stale="false"]')) redraws++;
    shown = headline;
  }
  return redraws / ${SECONDS};
})()`;

export async function benchDrag({ open }: Tabs): Promise<void> {
  for (const [settings, slider, low, high, atLeast] of [
    ['kernel=fio&n=1024', 'tol', -9, -3, 10],
    ['kernel=fio-gauss&n=1024', 'sigma2', -1.3, 0.7, 10],
    ['kernel=fio&method=ibf&n=1024', 'tol', -9, -3, undefined],
    // The first visit's example. A decade has four steps, so six of them offer 24 values a second.
    ['', 'tol', -8, -2, 20],
  ] as const) {
    await open(`#/factorize?${settings}`, async (page) => {
      await reach(page, 'done');
      report({
        name: `dragging ${slider}, with ${settings.replaceAll('&', ', ') || 'the first visit’s example'}`,
        value: await page.evaluate<number>(DRAG(slider, low, high)),
        unit: ' redraws/s',
        atLeast,
      });
    });
  }
}
