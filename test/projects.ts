// How Vitest runs each test file. The kind is read from the file's text, so a new file needs no entry here.
import { readdirSync, readFileSync } from 'node:fs';
import type { TestProjectInlineConfiguration } from 'vitest/config';

type Kind = 'built' | 'plain' | 'memory' | 'shared';
type Options = TestProjectInlineConfiguration['test'];

const FILES = ['app', 'src'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

/** These test the inner loops and their rounding, so they run with fused multiply-add and without. */
const ON_BOTH_BINARIES = [
  'src/core/kernels/rounding.test.ts',
  'src/core/learning/learning.test.ts',
  'src/core/linalg/linalg.test.ts',
  'src/core/networks/gradients.test.ts',
  'src/core/solvers/solvers.test.ts',
];

function kindOf(file: string): Kind {
  const text = readFileSync(file, 'utf8');
  if (/\bdist\//.test(text)) return 'built';
  if (file.startsWith('app/') || /\bvi\.(mock|doMock|spyOn|stubGlobal)\(|\bnodeHost\(/.test(text))
    return 'plain';
  return /\btakePeakBytes\(/.test(text) || file.endsWith('/heap.test.ts') ? 'memory' : 'shared';
}

/** Vitest's own loader makes every use of an import a call of a getter, so Node loads the core itself. */
const LOADED_BY_NODE: Options = {
  server: { deps: { external: [/\/(src\/(core|library)\/.*|test\/[^/]*)(?<!\.test|\/setup)\.ts$/] } },
  execArgv: [
    `--import=${new URL('register-hooks.js', import.meta.url).href}`,
    '--enable-source-maps',
    '--max-semi-space-size=64',
    // Later versions have fused multiply-add on, and refuse the flag.
    ...(process.versions.node.startsWith('20.') ? ['--experimental-wasm-relaxed-simd'] : []),
  ],
};

function project(name: Kind, options: Options = {}, also: string[] = []): TestProjectInlineConfiguration {
  const include = [...FILES.filter((file) => kindOf(file) === name), ...also];
  return {
    extends: true,
    test: {
      name,
      include,
      setupFiles: ['test/setup.ts'],
      testTimeout: 120_000,
      hookTimeout: 120_000,
      ...options,
    },
  };
}

export const testProjects = [
  // These need the build.
  project('built'),
  // Mocks need Vitest's loader. On Node 20 these run the binary without fused multiply-add.
  project('plain', {}, ON_BOTH_BINARIES),
  // These measure the heap, so each starts with an empty one.
  project('memory', LOADED_BY_NODE),
  // The rest share a process, so that the core is compiled and optimized once.
  project('shared', { ...LOADED_BY_NODE, isolate: false }),
];
