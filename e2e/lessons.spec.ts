import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { expectAccessible, expectWellLaidOut, showAllFigures } from './appearance';
import { expect, expectState, figure, open, pointAt, shown, test, type } from './fixtures';

const LESSONS = readdirSync('lessons')
  .filter((file) => file.endsWith('.mdx'))
  .map((file) => file.replace(/^\d+-|\.mdx$/g, ''));

/** The option that each lesson's explanation was written for. The page itself stores none. */
const EXPLAINED = {
  fft: 1,
  'low-rank': 2,
  area: 1,
  interpolation: 0,
  algorithm: 1,
  factors: 1,
  'no-formula': 2,
  inverse: 0,
  race: 0,
  plane: 0,
  learning: 2,
};

const pictureOf = (plot) =>
  plot.evaluate(
    (element) =>
      [...element.querySelectorAll('.figure-stage > svg')].map((svg) => svg.innerHTML).join() +
      [...element.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()).join(),
  );

async function move(page, plot) {
  const slider = plot.getByRole('slider');
  const choice = plot.getByRole('radio', { checked: false });
  const play = plot.getByRole('button', { name: 'Take ten steps' });
  if (await slider.count()) await slider.first().press('ArrowRight');
  else if (await choice.count()) await choice.first().click();
  else if (await play.count()) await play.click();
  else if (await plot.locator('.zoomable').count()) await plot.locator('.zoomable').press('+');
  else await plot.locator('svg[tabindex]').first().press('ArrowDown');
}

for (const lesson of LESSONS)
  test(`the lesson ${lesson} draws, moves, lights its symbols and judges its exercise`, async ({ page }) => {
    await open(page, `#/lessons?lesson=${lesson}`);
    await showAllFigures(page, 1280);
    await expect(page.locator('.value[data-stale="true"], .placeholder')).toHaveCount(0);
    await expectWellLaidOut(page);

    for (const symbol of await page.locator('[data-lights]').all())
      expect(
        await symbol.evaluate((element) => {
          element.dispatchEvent(new PointerEvent('pointerover', { bubbles: true }));
          return element.closest('.step').querySelector('[data-glow]') ? 'lit' : element.dataset.lights;
        }),
      ).toBe('lit');

    const plots = await page.locator('.step:not(:has(.predict)) .lesson-plot').all();
    expect(plots.length).toBeGreaterThanOrEqual(2);
    for (const plot of plots) {
      const before = await pictureOf(plot);
      await move(page, plot);
      await expect.poll(async () => (await pictureOf(plot)) !== before).toBe(true);
    }

    const exercise = page.locator('.predict');
    for (const [option, verdict] of [
      [(EXPLAINED[lesson] + 1) % 3, 'wrong'],
      [EXPLAINED[lesson], 'right'],
    ]) {
      await exercise.getByRole('radio').nth(option).check();
      await exercise.getByRole('button', { name: 'Try it' }).click();
      await expect(exercise).toHaveAttribute('data-verdict', verdict);
      if (verdict === 'wrong') await exercise.getByRole('button', { name: 'Start over' }).click();
    }
    await expectAccessible(page);
  });

test('figures off screen wait, prose follows its figure, and the link opens the same state', async ({
  page,
}) => {
  await open(page, '#/lessons');
  await page.getByRole('link', { name: /Complementary low rank/ }).click();
  const rows = page.locator('[data-reading="matrix.rows"]');
  await expect(rows).toHaveText('16');
  await expect(page.locator('[data-reading="rectangle.rank"]').last()).toHaveText('…');
  await type(page, 'level', '1');
  await expect(rows).toHaveText('32');
  await page.getByRole('link', { name: 'Open this in the playground' }).first().click();
  await expect(page).toHaveURL(/factorize\?kernel=fourier&n=64.*level=1/);
  await page.locator('.term', { hasText: 'Memory' }).first().focus();
  await expect(page.getByRole('tooltip')).toContainText('All that a product needs');
  await open(page, '#/lessons?lesson=glossary');
  await expect(page.locator('dl')).toContainText('Corona');
});

test('a presentation goes by arrow keys, and printing computes every figure first', async ({ page }) => {
  await open(page, '#/lessons?lesson=fft');
  await page.getByRole('button', { name: 'Present' }).click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await expect(page.locator('.step:visible h2')).toHaveText('Nothing is lost');
  await expect(page).toHaveURL(/slide=3/);
  await page.keyboard.press('Escape');

  await open(page, '#/lessons?lesson=area');
  const undrawn = page.evaluate(
    () =>
      new Promise(
        (resolve) =>
          (window.print = () => resolve(document.querySelectorAll('.figure-stage:not(:has(svg))').length)),
      ),
  );
  await page.getByRole('button', { name: 'Print' }).click();
  expect(await undrawn).toBe(0);
});

test('a figure embeds in a page that is not isolated, without the controls that were unticked', async ({
  page,
}) => {
  await open(page, '#/factorize?n=256&until=factorize&level=2');
  await (await shown(page, 'matrix')).getByRole('button', { name: /^Embed/ }).click();
  await page.getByRole('checkbox', { name: 'colour' }).uncheck();
  const snippet = await page.locator('.snippet').textContent();
  const host = createServer((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(snippet),
  );
  await once(host.listen(0, '127.0.0.1'), 'listening');
  await page.goto(`http://127.0.0.1:${host.address().port}/`);
  host.unref();

  const frame = page.frameLocator('iframe');
  await expectState(frame, 'done');
  await expect(frame.locator('figure:visible')).toHaveCount(1);
  await expect(frame.getByLabel('Colour')).toBeHidden();
  await expect(frame.getByRole('textbox', { name: 'level', exact: true })).toHaveValue('2');
  await page.mouse.move(...(await pointAt(figure(frame, 'matrix').locator('[data-matrix]'), 0.1, 0.01)));
  await expect(figure(frame, 'matrix').getByRole('status')).toContainText('Row box 0, column box 0');
});

test('the tour is offered once, and points at controls that still work', async ({ page }) => {
  await open(page, '#/factorize?n=64');
  await page.getByRole('button', { name: 'Take a short tour' }).click();
  await page.locator('[data-toured]').getByRole('radio', { name: 'fourier' }).check();
  for (let stop = 0; stop < 4; stop++) {
    await page.getByRole('button', { name: 'Next', exact: true }).click();
    await expect(page.locator('[data-toured]')).toBeInViewport();
  }
  await page.getByRole('button', { name: 'Done' }).click();
  await page.reload();
  await expectState(page, 'done');
  await expect(page.getByRole('button', { name: 'Take a short tour' })).toHaveCount(0);
});
