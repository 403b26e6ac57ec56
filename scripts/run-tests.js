// Runs Vitest and Playwright side by side: browser tests often wait, and Vitest takes the cores that they leave idle.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setPriority } from 'node:os';

const NICENESS = 5;

const browser = spawn(process.execPath, ['node_modules/@playwright/test/cli.js', 'test'], {
  stdio: 'inherit',
});
const unit = spawn(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'], {
  stdio: ['ignore', 'pipe', 'pipe'],
});
try {
  // Browser tests have the tighter time limits, so they go first.
  setPriority(unit.pid, NICENESS);
} catch {
  // Already running at a lower priority than that.
}

// Vitest's report is held back, so that the two do not mix.
const held = [];
const hold = (chunk) => held.push(chunk);
const streams = [unit.stdout, unit.stderr];
for (const stream of streams) stream.on('data', hold);

for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => [browser, unit].forEach((child) => child.kill('SIGINT')));

const unitEnded = once(unit, 'close');
const [browserStatus] = await once(browser, 'close');
process.stdout.write(Buffer.concat(held));
for (const stream of streams) stream.off('data', hold).pipe(process.stdout, { end: false });
const [unitStatus] = await unitEnded;

const verdict = (status) => (status === 0 ? 'passed' : 'FAILED');
console.log(`Playwright ${verdict(browserStatus)}. Vitest ${verdict(unitStatus)}.`);
process.exitCode = browserStatus === 0 && unitStatus === 0 ? 0 : 1;
