// Scattering, from a first run of the built command, and a drag on the Scatter page.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FactorizationSummary, SolveSummary } from '../src/core/pipeline/events';
import { firstRuns } from './first-runs';
import { report } from './report';
import { reach, type Tabs } from './tab';

type Scattering = FactorizationSummary & { race: SolveSummary[] };

const SIZES = [4096, 16384, 65536];
const SECONDS = 4;

async function benchGrowth(): Promise<void> {
  const perLaw: number[][] = [];
  for (const n of SIZES) {
    const of = await firstRuns<Scattering>(
      `run --kernel scatter --n ${n} --tol 1e-4 --solve-tol 1e-6 --race triangular`,
    );
    const bytes = of((run) => run.bytes);
    const build = of((run) => run.buildSeconds);
    const name = `the semicircle at N = ${n}`;
    report({
      name: `${name}: memory`,
      value: bytes / 1e6,
      unit: ' MB',
      atMost: n === 16384 ? 100 : undefined,
    });
    report({ name: `${name}: build`, value: build, unit: ' s' });
    report({
      name: `${name}: build and solve`,
      value: of((run) => run.buildSeconds + run.race[0].setupSeconds + run.race[0].seconds),
      unit: ' s',
    });
    report({ name: `${name}: its check`, value: of((run) => run.checkSeconds ?? NaN), unit: ' s' });
    report({ name: `${name}: iterations`, value: of((run) => run.race[0].iterations), unit: '', atMost: 9 });
    perLaw.push([bytes, build].map((value) => value / (n * Math.log(n) ** 2)));
  }
  ['memory', 'build'].forEach((name, k) =>
    report({
      name: `growth of the ${name}, over N log²N`,
      value: perLaw[SIZES.length - 1][k] / perLaw[0][k],
      unit: '×',
      atMost: 1,
    }),
  );
}

/** The most curves that are allowed, on a square grid. */
function benchCircles(): void {
  const folder = mkdtempSync(join(tmpdir(), 'circles-'));
  const file = join(folder, 'circles.csv');
  const rows = Array.from({ length: 1000 * 33 }, (_, k) => {
    const circle = Math.floor(k / 33);
    const angle = (Math.PI * (k % 33)) / 16;
    return [(circle % 32) + 0.3 * Math.cos(angle), (circle >> 5) + 0.3 * Math.sin(angle), circle];
  });
  try {
    writeFileSync(file, rows.join('\n'));
    const start = performance.now();
    execFileSync(process.execPath, ['dist/node/cli.js', 'scatter', '--curve', file, '--threads=1'], {
      stdio: 'ignore',
    });
    report({
      name: '1000 circles, the whole command',
      value: (performance.now() - start) / 1000,
      unit: ' s',
      atMost: 60,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Turns the wave once a frame, and counts the fields that are drawn. The waves stand still, so each painting is a new field. */
const TURN = `(async () => {
  const slider = document.querySelector('[aria-label="angle slider"]');
  const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value');
  const { putImageData } = CanvasRenderingContext2D.prototype;
  let fields = 0;
  CanvasRenderingContext2D.prototype.putImageData = function (...image) {
    fields++;
    putImageData.apply(this, image);
  };
  for (let start = performance.now(), seconds = 0; seconds < ${SECONDS}; seconds = (performance.now() - start) / 1000) {
    set.call(slider, 1 + 44 * seconds);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await new Promise(requestAnimationFrame);
  }
  return fields / ${SECONDS};
})()`;

export async function benchScatter({ open }: Tabs): Promise<void> {
  await benchGrowth();
  benchCircles();
  for (const curve of ['semicircle', 'circle', 'cavity'])
    await open(`#/scatter?curve=${curve}&wavelength=${2 / 30}`, async (page) => {
      await reach(page, 'done');
      await page.getByRole('button', { name: 'Pause the waves' }).click();
      report({
        name: `turning the wave on a ${curve}, 30 wavelengths across`,
        value: await page.evaluate<number>(TURN),
        unit: ' fields/s',
        atLeast: 10,
      });
    });
}
