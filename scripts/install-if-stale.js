// Runs before any dependency exists, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.installed-lock';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

// With --if-missing npm itself is the caller, and has usually just installed them.
const isStale = process.argv.includes('--if-missing')
  ? !existsSync('node_modules/vite')
  : !existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted;

if (isStale) {
  console.error('Installing dependencies…');
  const { status } = spawnSync(
    'npm ci --global=false --dry-run=false --include=dev --ignore-scripts --loglevel error',
    {
      shell: true,
      stdio: ['ignore', 2, 2],
    },
  );
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}
