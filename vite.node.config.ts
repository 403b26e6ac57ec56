import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { type Plugin, defineConfig } from 'vite';
import { METHOD_CHOICES } from './src/core/methods/registry';
import { PRECONDITIONER_NAMES } from './src/core/preconditioners/registry';

const CHOICES: Record<string, readonly string[]> = {
  MethodChoice: METHOD_CHOICES,
  PreconditionerName: PRECONDITIONER_NAMES,
};

/** The library's types take only these lists from the core. With them spelled out, each file can be declared on its own. */
function standaloneSource(name: string): string {
  return readFileSync(`src/library/${name}.ts`, 'utf8').replace(
    /import type \{ (\w+) \} from '.*\/registry';/g,
    (_, type: string) => `type ${type} = '${CHOICES[type].join("' | '")}';`,
  );
}

const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    for (const name of ['index', 'types'])
      this.emitFile({
        type: 'asset',
        fileName: `${name}.d.ts`,
        source: ts.transpileDeclaration(standaloneSource(name), {}).outputText,
      });
  },
};

/** The command line, its worker and the library. */
export default defineConfig({
  publicDir: false,
  plugins: [declarations],
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    rollupOptions: {
      input: {
        cli: 'src/cli/main.ts',
        worker: 'src/workers/node-worker.ts',
        library: 'src/library/index.ts',
      },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
