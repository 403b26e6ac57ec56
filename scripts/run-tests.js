// Runs Vitest and Playwright side by side: browser tests often wait, and Vitest takes the cores that they leave idle.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setPriority } from 'node:os';

const NICENESS = 5;

/** Starts a test runner, and keeps all that it prints. */
function start(name, args) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  const printed = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => printed.push(chunk));
  const ended = once(child, 'close').then(([status]) => ({
    name,
    hasPassed: status === 0,
    report: Buffer.concat(printed),
  }));
  return { child, ended };
}

const browser = start('Playwright', ['node_modules/@playwright/test/cli.js', 'test']);
const unit = start('Vitest', ['node_modules/vitest/vitest.mjs', 'run']);
try {
  // Browser tests have the tighter time limits, so they go first.
  setPriority(unit.child.pid, NICENESS);
} catch {
  // Already running at a lower priority than that.
}

for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => [browser, unit].forEach(({ child }) => child.kill('SIGINT')));

// Only Playwright reports as it goes, so that the two do not mix.
browser.child.stdout.pipe(process.stdout, { end: false });
browser.child.stderr.pipe(process.stderr, { end: false });
const [browserResult, unitResult] = await Promise.all([browser.ended, unit.ended]);
process.stdout.write(unitResult.report);

// A log is read from its end, so the browser's failures are repeated there.
const failures = /^ {2}(\S*\[\d+m)?1\) [^]*/m.exec(String(browserResult.report));
if (failures) console.log(failures[0]);

const results = [browserResult, unitResult];
console.log(results.map(({ name, hasPassed }) => `${name} ${hasPassed ? 'passed' : 'FAILED'}.`).join(' '));
process.exitCode = results.every(({ hasPassed }) => hasPassed) ? 0 : 1;
