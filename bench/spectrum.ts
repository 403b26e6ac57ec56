// The whole command on long series, from its start to its exit.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { RandomStream } from '../src/core/linalg/stream';
import { median, report } from './report';

const RUNS = 3;

function seriesText(count: number, tones: number, isEven: boolean): string {
  const stream = new RandomStream(1, 'bench');
  const lines = Array.from({ length: count }, (_, k) => {
    const time = 1000 * (isEven ? k / count : stream.uniform());
    let value = stream.normal();
    for (let tone = 1; tone <= tones; tone++) value += Math.sin(1.37 * tone * tone * time) / tone;
    return `${time},${value}`;
  });
  return ['time,value', ...lines].join('\n');
}

export async function benchSpectrum(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'spectrum-'));
  const file = join(folder, 'series.csv');
  try {
    for (const [count, tones, isEven, atMost] of [
      [1000, 2, false, undefined],
      [100_000, 2, true, 3],
      [100_000, 2, false, 3],
      [100_000, 10, false, undefined],
    ] as const) {
      writeFileSync(file, seriesText(count, tones, isEven));
      const seconds: number[] = [];
      while (seconds.length < RUNS) {
        const start = performance.now();
        const { stdout } = await promisify(execFile)(process.execPath, [
          'dist/node/cli.js',
          'spectrum',
          file,
          '--json',
        ]);
        seconds.push((performance.now() - start) / 1000);
        const { length } = (JSON.parse(stdout) as { peaks: unknown[] }).peaks;
        if (length !== tones) throw new Error(`${length} of ${tones} tones were found.`);
      }
      report({
        name: `${tones} tones at ${count} ${isEven ? 'even' : 'random'} times`,
        value: median(seconds),
        unit: ' s',
        atMost,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
