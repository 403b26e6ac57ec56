// Module hooks that let Node import the TypeScript sources as they are written.
// Unlike tsx they add nothing to the code: its naming of every closure slows the hot loops.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transformWithOxc } from 'vite';

const TIMING = new URL('../src/core/timing.ts', import.meta.url).href;
const QUICK_TIMING = new URL('quick-timing.ts', import.meta.url).href;

export async function resolve(specifier, context, next) {
  const isFromSource = specifier.startsWith('.') && context.parentURL?.endsWith('.ts');
  const ending = isFromSource
    ? ['.ts', '/index.ts'].find((ending) => existsSync(new URL(specifier + ending, context.parentURL)))
    : undefined;
  const resolved = await next(specifier + (ending ?? ''), context);
  return resolved.url === TIMING && context.parentURL !== QUICK_TIMING
    ? { ...resolved, url: QUICK_TIMING }
    : resolved;
}

export async function load(url, context, next) {
  if (!url.endsWith('.ts')) return next(url, context);
  const path = fileURLToPath(url);
  const { code, map } = await transformWithOxc(readFileSync(path, 'utf8'), path, { target: 'node20' });
  const encodedMap = Buffer.from(JSON.stringify(map)).toString('base64');
  return {
    format: 'module',
    source: `${code}\n//# sourceMappingURL=data:application/json;base64,${encodedMap}`,
    shortCircuit: true,
  };
}
