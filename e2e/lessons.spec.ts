import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expectAccessible, expectWellLaidOut, showAllFigures } from './appearance';
import { expect, expectState, figure, open, pointAt, shown, test, type } from './fixtures';

const LESSONS = readdirSync('lessons')
  .filter((file) => file.endsWith('.mdx'))
  .map((file) => file.replace(/^\d+-|\.mdx$/g, ''));

const LECTURE = JSON.parse(readFileSync('lessons/lecture.json', 'utf8'));

/**
 * The option that each lesson's explanation was written for, as the page itself stores none. Then a number of its
 * question, with bounds that the same number misses under the settings that are tried.
 */
const EXERCISES = {
  fft: [1, 'learned-factors.nonzeros', 128, 128],
  'low-rank': [2, 'inspector.rank', 16, 30],
  area: [1, 'rectangle.rows', 64, 64],
  interpolation: [0, 'run.error', 4e-3, 4e-2],
  algorithm: [1, 'flow.edges', 128, 128],
  factors: [1, 'factors.savedIn', 0, 0.15],
  'no-formula': [2, 'run.share', 0.1, 0.4],
  inverse: [0, 'peeling.products', 100, 130],
  race: [0, 'run.iterations.cg', 5, 60],
  plane: [0, 'tip.worst', 1e-4, 6e-4],
  damping: [1, 'damped.error', 0.65, 0.85],
  scattering: [0, 'plain-ranks.plain', 30, 60],
  learning: [2, 'match.error', 0, 0.01],
};

const reading = async (scope, name) =>
  Number(await scope.locator(`[data-reading="${name}"]`).first().getAttribute('data-value'));

/** What each lesson's prose claims of its own numbers. */
const CLAIMS = {
  fft: async (page) => {
    await expect(figure(page, 'wings').locator('[data-part="B"]')).toHaveCount(4);
    expect(await reading(page, 'wings.reached')).toBe(16);
    await expect(figure(page, 'filling-in')).toContainText('32 nonzeros');
  },
  area: async (page) => {
    expect(await reading(page, 'shapes.thinnest')).toBe(4);
    expect(await reading(page, 'shapes.small')).toBe(12);
    await expect(page.locator('.step').last()).toContainText('a shorter side');
  },
  interpolation: async (page) => {
    await expect(figure(page, 'interpolant').locator('[data-series="nodes"]')).toHaveAttribute(
      'data-points',
      '4',
    );
    await expect(figure(page, 'inspector')).toHaveCount(0);
  },
  algorithm: async (page) => {
    expect(await reading(page, 'strides.neighbours')).toBe(7);
    expect(await reading(page, 'strides.strided')).toBe(1);
    await figure(page, 'trade').getByRole('radio', { name: '2' }).check();
    await expect(figure(page, 'trade')).toContainText(/AB₁B₂.*A′A″B′/);
  },
  factors: async (page) =>
    expect(await reading(page, 'factors.entries')).toBeGreaterThan(await reading(page, 'run.dense')),
  'no-formula': (page) => expect(figure(page, 'skeleton-columns').locator('[data-panel="T"]')).toBeVisible(),
  inverse: async (page) => {
    const probes = await reading(page, 'peeling.probes');
    expect(probes).toBeGreaterThan(await reading(page, 'peeling.rank'));
    await expect(figure(page, 'peeling').first()).toContainText(`${probes} probes`);
    // The count that the exercise asks for is that of a larger size.
    expect(await reading(page, 'peeling.size')).toBe(256);
  },
  damping: async (page) => {
    const step = page.locator('[data-title="Faint signal, loud noise"]');
    await step.scrollIntoViewIfNeeded();
    await type(step, 'noise', '0.001');
    await expect(step).toContainText('noise of 0.1%');
    expect(await reading(step, 'run.residual')).toBeLessThan(1e-8);
  },
  plane: async (page) => {
    expect(await reading(page, 'tip.nodes')).toBeLessThan(await reading(page, 'tip.points'));
    expect(await reading(page, 'plane-ranks.plane')).toBeGreaterThan(await reading(page, 'plane-ranks.line'));
  },
};

const pictureOf = (plot) =>
  plot.evaluate(
    (element) =>
      [...element.querySelectorAll('.figure-stage > svg')].map((svg) => svg.innerHTML).join() +
      [...element.querySelectorAll('canvas')].map((canvas) => canvas.toDataURL()).join(),
  );

const isAtEnd = (slider) => slider.evaluate(({ value, max }) => value === max);

async function move(page, plot) {
  const slider = plot.getByRole('slider');
  const choice = plot.getByRole('radio', { checked: false });
  const play = plot.getByRole('button', { name: 'Take ten steps' });
  const start = plot.getByRole('button', { name: 'Start the race' });
  if (await start.count()) await start.click();
  else if (await slider.count()) {
    const before = await slider.first().inputValue();
    await slider.first().press((await isAtEnd(slider.first())) ? 'ArrowLeft' : 'ArrowRight');
    await expect(slider.first()).not.toHaveValue(before);
  } else if (await choice.count()) await choice.first().click();
  else if (await play.count()) await play.click();
  else if (await plot.locator('.zoomable').count()) await plot.locator('.zoomable').press('+');
  else await plot.locator('svg[tabindex]').first().press('ArrowDown');
}

LESSONS.forEach((lesson, index) =>
  test(`the lesson ${lesson} draws, moves, lights its symbols and judges its exercise`, async ({ page }) => {
    await page.goto(`#/lessons?lesson=${lesson}`);
    // Tried while it is still off screen, and so before any number of its question is known.
    const [explained, quoted, least, most] = EXERCISES[lesson];
    const isGuessRight = index % 2 === 0;
    const exercise = page.locator('.step:has(.predict)');
    await exercise
      .getByRole('radio')
      .nth((explained + Number(!isGuessRight)) % 3)
      .dispatchEvent('click');
    await exercise.getByRole('button', { name: 'Try it' }).dispatchEvent('click');
    await expect(exercise.locator(`[data-reading="${quoted}"]`)).toHaveText('…');

    await showAllFigures(page, 1280);
    await expect(exercise.locator('.predict')).toHaveAttribute(
      'data-verdict',
      isGuessRight ? 'right' : 'wrong',
    );
    await expect(exercise.locator('.predict label').nth(explained)).toHaveAttribute('data-right', 'true');
    expect(await reading(exercise, quoted)).toBeGreaterThanOrEqual(least);
    expect(await reading(exercise, quoted)).toBeLessThanOrEqual(most);
    await expect(page.locator('.value[data-stale="true"], .placeholder')).toHaveCount(0);
    await expectWellLaidOut(page);
    await expectAccessible(page);

    await exercise.getByRole('button', { name: 'Start over' }).click();
    await expect(exercise.getByRole('button', { name: 'Try it' })).toBeDisabled();
    const unlit = (): Promise<string[]> =>
      page.locator('[data-lights]').evaluateAll((symbols) =>
        symbols.flatMap((symbol) => {
          symbol.dispatchEvent(new PointerEvent('pointerover', { bubbles: true }));
          return symbol.closest('.step').querySelector('[data-glow]') ? [] : symbol.dataset.lights;
        }),
      );
    await expect.poll(unlit).toEqual([]);
    await CLAIMS[lesson]?.(page);

    const plots = await page.locator('.step:not(:has(.predict)) .lesson-plot').all();
    expect(plots.length).toBeGreaterThanOrEqual(2);
    for (const plot of plots) {
      const before = await pictureOf(plot);
      await move(page, plot);
      await expect
        .poll(async () => (await pictureOf(plot)) !== before, { intervals: [50, 100, 200] })
        .toBe(true);
    }

    await showAllFigures(page, 390);
    await expectWellLaidOut(page);
    for (const step of await page.locator('.step:has(.stages)').all()) {
      const stages = await step.locator('.stages button').all();
      await expect(step.getByRole('radio')).toHaveCount(stages.length);
      for (const [k, stage] of stages.entries()) {
        await stage.dispatchEvent('click');
        await expect(step.getByRole('radio').nth(k)).toBeChecked();
        await expectWellLaidOut(page);
      }
    }
  }),
);

test('the list has pictures, figures off screen wait, prose follows its figure, and the link opens the same state', async ({
  page,
}) => {
  await open(page, '#/lessons');
  const thumbnails = await page
    .locator('.thumbnail canvas')
    .evaluateAll((all) => all.map((one) => one.toDataURL()));
  expect(new Set(thumbnails).size).toBe(LESSONS.length);
  await page.getByRole('link', { name: /Complementary low rank/ }).click();
  const area = page.locator('[data-reading="ladder.area"]');
  await expect(area).toHaveText('65,536');
  await expect(page.locator('[data-reading="rectangle.rank"]').last()).toHaveText('…');
  await type(page, 'blocks in a cut', '128');
  await expect(area).toHaveText('32,768');
  await page.getByRole('link', { name: 'Open this in the playground' }).first().click();
  await expect(page).toHaveURL(/factorize\?kernel=fourier&n=2048.*pairs=128/);
  await page.locator('.term', { hasText: 'Memory' }).first().focus();
  await expect(page.getByRole('tooltip')).toContainText('All that a product needs');
  await page.goto('#/lessons?lesson=glossary');
  await expect(page.locator('dl')).toContainText('Corona');
});

test('slides run on into the next lesson, and printing computes every figure and any answer first', async ({
  page,
}) => {
  await open(page, '#/lessons?lesson=2');
  const heading = page.locator('.step:visible h2');
  await page.getByRole('button', { name: 'Present' }).click();
  for (const [key, title] of [
    ['ArrowLeft', 'Takeaway'],
    ['ArrowRight', /^Low rank/],
    ['ArrowRight', 'A smooth matrix needs few terms'],
  ]) {
    await page.keyboard.press(key);
    await expect(heading).toHaveText(title);
  }
  await expect(page).toHaveURL(/lesson=low-rank&slide=2/);

  // A slider keeps the arrows if the keyboard led to it, and not after a drag.
  const slider = page.locator('.step:visible').getByRole('slider');
  await page.locator('.step:visible .figure-stage > svg').waitFor();
  await slider.click();
  await expect(slider).not.toHaveValue('0');
  const dragged = await slider.inputValue();
  await page.keyboard.press('ArrowRight');
  await expect(heading).toHaveText('Every wave costs one');
  await page.keyboard.press('ArrowLeft');
  await expect(slider).toHaveValue(dragged);
  await page.locator('.step:visible').getByRole('textbox').click();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowLeft');
  await expect(slider).not.toHaveValue(dragged);
  await expect(heading).toHaveText('A smooth matrix needs few terms');

  // Going back lands on a slide's last stage, and Escape keeps both the slide and the stage.
  await page.goto('#/lessons?lesson=lecture&slide=5');
  await expect(heading).toHaveText([/^Low rank/]);
  await page.keyboard.press('PageUp');
  const lastStage = page.locator('[data-title="Nothing is lost"] .stages > :last-child');
  await expect(lastStage).toHaveAttribute('aria-current', 'step');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('heading', { name: 'Nothing is lost' })).toBeInViewport();
  await page.getByRole('button', { name: 'Resume the lecture at slide 4' }).click();
  await expect(page.locator('.presenter')).toContainText('4 /');
  await expect(lastStage).toBeVisible();
  await page.keyboard.press('Escape');

  // A stored link keeps its slide, though a step now stands before it.
  await page.goto('#/lessons?lesson=algorithm&slide=4');
  // A list, so that this waits until the headings of the last page are gone.
  await expect(heading).toHaveText(['Predict, then try']);
  await page.keyboard.press('ArrowLeft');
  await expect(heading).toHaveText('Where the FFT fits in');
  await expect(page).not.toHaveURL(/slide=4$/);

  // A link that is followed just before a turn of the slide reaches the address is not written over.
  await page.evaluate(() => {
    const { setTimeout } = window;
    const waiting = [];
    window.setTimeout = (action) => waiting.push(action);
    dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
    window.setTimeout = setTimeout;
    location.hash = '#/lessons?lesson=algorithm';
    for (const action of waiting) action();
  });
  await expect(page).toHaveURL(/lesson=algorithm$/);

  for (const [name, answer] of [
    ['Print with answers', /^Answer\. The number of lines is 768\./],
    ['Print', /^$/],
  ]) {
    const printed = page.evaluate(
      () =>
        new Promise((resolve) => {
          window.print = () =>
            resolve({
              undrawn: document.querySelectorAll('.figure-stage:not(:has(svg))').length,
              stages: document.querySelectorAll('[data-figure="trade"]').length,
              answer: document.querySelector('.predict [role="status"]').textContent,
              question: document.querySelector('[data-reading="flow.edges"]').textContent,
            });
        }),
    );
    await page.getByRole('button', { name, exact: true }).click();
    expect(await printed).toEqual({
      undrawn: 0,
      stages: 3,
      answer: expect.stringMatching(answer),
      question: '128',
    });
  }
});

test('a reload keeps the answer and the place, and the list shows what is done', async ({ page }) => {
  await open(page, '#/lessons?lesson=low-rank');
  const exercise = page.locator('.predict');
  const answer = async () => {
    await page.locator('.step:has(.predict)').evaluate((step) => step.scrollIntoView());
    await exercise.getByRole('radio').first().check();
    await exercise.getByRole('button', { name: 'Try it' }).click();
    await expect(exercise).toHaveAttribute('data-verdict', 'wrong');
  };
  const expectDone = async () => {
    await page.getByRole('link', { name: /^Lesson 2 of/ }).dispatchEvent('click');
    await expect(page.locator('li:has([data-status="Done"]) a')).toHaveText([/^Low rank/]);
  };
  await answer();
  await open(page, page.url());
  await expect(exercise).toBeInViewport();
  await expect(exercise).toHaveAttribute('data-verdict', 'wrong');
  await expectDone();

  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Denied', 'SecurityError');
      },
    }),
  );
  await open(page, '#/lessons?lesson=low-rank');
  await answer();
  await expectDone();
});

test('the browser’s menu prints every figure, trained and with no sliders, and a handout keeps the race secret', async ({
  page,
}) => {
  await open(page, '#/lessons?lesson=learning');
  await expect(page.locator('.placeholder, .value[data-stale="true"]')).toHaveCount(0);
  const model = page.locator('[data-figure="match"]').first();
  const untrained = await pictureOf(model);
  const undrawn = await page.evaluate(() => {
    dispatchEvent(new Event('beforeprint'));
    return document.querySelectorAll('.figure-stage:not(:has(svg))').length;
  });
  expect(undrawn).toBe(0);
  expect(await pictureOf(model)).not.toBe(untrained);
  await page.evaluate(() => dispatchEvent(new Event('afterprint')));
  await expect.poll(() => pictureOf(model)).toBe(untrained);

  await page.goto('#/lessons?lesson=race');
  const bets = page.locator('[data-title="Place your bets"]');
  await bets.waitFor();
  const printed = bets.evaluate(
    (step) =>
      new Promise((resolve) => {
        window.print = () => resolve(step.querySelector('[data-series^="plain CG"]').dataset.points);
      }),
  );
  await page.getByRole('button', { name: 'Print', exact: true }).click();
  expect(await printed).toBe('0');
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('slider')).toHaveCount(0);
  await expect(bets.getByRole('textbox')).toHaveValue('0.2');
});

/** Runs in the page: what would not do on a projector. */
function slideFaults(step) {
  const labels = [...step.querySelectorAll('.figure-stage text')].filter((text) => text.textContent.trim());
  const pixels = labels.map(
    (text) =>
      parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b),
  );
  const prose = [...step.querySelectorAll('p:not(.lesson-plot *)')].filter((text) => text.checkVisibility());
  const words = prose.flatMap((text) => text.innerText.match(/[a-z]{2,}/gi) ?? []).length;
  const bottom = step.querySelector('.plot-content')?.getBoundingClientRect().bottom ?? 0;
  return [
    step.querySelector('.placeholder, .figure-stage:not(:has(svg))') && 'a figure is missing',
    (step.scrollHeight > step.clientHeight || bottom > innerHeight - 30) && 'it does not fit',
    words > 42 && `it has ${words} words`,
    Math.min(...pixels) < 13 && `a label has ${Math.min(...pixels)} pixels`,
  ].filter(Boolean);
}

test('the lecture plays from its one link, and its race and training wait', async ({ page }) => {
  const [link] = /#\/lessons\?lesson=lecture/.exec(readFileSync('docs/teaching.md', 'utf8'));
  await open(page, link);
  const slide = page.locator('.step:visible');
  const slides = LECTURE.flatMap(({ steps }) => steps);
  for (const [k, title] of slides.entries()) {
    await expect(page.locator('.presenter')).toContainText(`${k + 1} / ${slides.length}`);
    await expect(slide).toHaveAttribute('data-title', title);
    await expect
      .poll(() => slide.evaluate(slideFaults), { message: title, intervals: [50, 100, 200] })
      .toEqual([]);

    if (title === 'The wings') {
      // The slide is enlarged, and the pointer must still land where it points.
      await page.mouse.click(...(await pointAt(slide.locator('circle').nth(14), 0.5, 0.5)));
      await expect(slide.locator('.slide-text')).toContainText('Input 14');
    }
    if (title === 'Place your bets') {
      const plain = slide.locator('[data-series^="plain CG"]');
      await expect(plain).toHaveAttribute('data-points', '0');
      await page.emulateMedia({ reducedMotion: 'no-preference' });
      await slide.getByRole('button', { name: 'Start the race' }).click();
      await expect(plain).not.toHaveAttribute('data-points', '0');
      await type(page, 'σ²', '0.1');
      await expect(slide.getByRole('button', { name: 'Start the race' })).toBeEnabled();
      await expect(plain).toHaveAttribute('data-points', '0');
      await page.emulateMedia({ reducedMotion: 'reduce' });
    }
    const presses = Math.max(1, await slide.locator('.stages li').count());
    for (let press = 0; press < presses; press++) await page.keyboard.press('PageDown');
  }
  await expectState(page, 'done');
  const before = await pictureOf(slide);
  await slide.getByRole('button', { name: 'Play', exact: true }).click();
  await expect.poll(() => pictureOf(slide)).not.toBe(before);
  await page.keyboard.press('Escape');
  await expect(page).toHaveURL(/lesson=learning$/);
});

test('a lesson’s figure embeds in its present state, with its slider, title and caption, and stays light', async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, '#/lessons?lesson=fft');
  const plot = page.locator('.lesson-plot').first();
  await type(plot, 'N', '8');
  await plot.getByRole('button', { name: /^Embed/ }).click();
  await expect(page.locator('dialog .check')).toHaveText(['N']);
  const [, address] = /src="(.*?)"/.exec(await page.locator('.snippet').textContent());
  await open(page, address.replaceAll('&amp;', '&'));
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  await expect(page.getByRole('heading')).toHaveText(['The factors of the DFT']);
  await expect(plot.getByText('Grey is zero.')).toBeInViewport();
  await expect(plot.getByRole('textbox')).toHaveValue('8');
  await plot.locator('.figure-stage > svg').waitFor();
  const before = await pictureOf(plot);
  await move(page, plot);
  await expect.poll(() => pictureOf(plot)).not.toBe(before);
  await expect(page.locator('a.source')).toHaveAttribute('href', '#/lessons?lesson=fft');
  await page.goto(`${page.url()}&hide=n`);
  await expect(plot.getByRole('slider')).toHaveCount(0);

  // Stored embeds name no step and no theme.
  await open(page, '#/lessons?lesson=fft&stage=1&figure=filling-in');
  await expect(page.locator('figure:visible')).toHaveCount(1);
  await expect(page.getByRole('radio', { name: '2' })).toBeChecked();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test.describe('by touch', () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 800 } });
  test('one finger on a plot that zooms scrolls the page', async ({ page }) => {
    await open(page, '#/lessons?lesson=race');
    const plot = (await shown(page, 'eigenvalues')).locator('.zoomable');
    await page.waitForFunction((svg) => '__zoom' in svg, await plot.elementHandle());
    const [x, y] = await pointAt(plot, 0.7, 0.5);
    const before = await page.evaluate(() => scrollY);
    const session = await page.context().newCDPSession(page);
    for (const [k, phase] of ['touchStart', 'touchMove', 'touchMove', 'touchMove'].entries())
      await session.send('Input.dispatchTouchEvent', { type: phase, touchPoints: [{ x, y: y - 50 * k }] });
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before + 50);
  });
});

test('a figure embeds in a page that is not isolated, without the controls that were unticked', async ({
  page,
}) => {
  await open(page, '#/factorize?n=256&until=factorize&level=2');
  await (await shown(page, 'matrix')).getByRole('button', { name: /^Embed/ }).click();
  await page.getByRole('checkbox', { name: 'Colour', exact: true }).uncheck();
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

test('the tour points at controls that still work', async ({ page }) => {
  await open(page, '#/factorize?n=64');
  await page.getByRole('button', { name: 'Take a short tour' }).click();
  await page.locator('[data-toured]').getByRole('radio', { name: 'fourier' }).check();
  for (let stop = 0; stop < 4; stop++) {
    await page.getByRole('button', { name: 'Next', exact: true }).click();
    await expect(page.locator('[data-toured]')).toBeInViewport();
  }
  await page.getByRole('button', { name: 'Done' }).click();
  await expect(page.locator('[data-toured]')).toHaveCount(0);
});
