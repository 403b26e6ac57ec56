import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { type Plugin, defineConfig } from 'vite';

/** The library's two files name no other, so each can be declared on its own. */
const declarations: Plugin = {
  name: 'declarations',
  generateBundle() {
    for (const name of ['index', 'types'])
      this.emitFile({
        type: 'asset',
        fileName: `${name}.d.ts`,
        source: ts.transpileDeclaration(readFileSync(`src/library/${name}.ts`, 'utf8'), {}).outputText,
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
