import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { type Plugin, defineConfig, runnerImport } from 'vite';

/** The library's types take only these lists of names from the core. */
async function registeredNames(): Promise<Record<string, readonly string[]>> {
  type Lists = Record<string, readonly string[]>;
  const methods = await runnerImport<Lists>('./src/core/methods/registry.ts');
  const preconditioners = await runnerImport<Lists>('./src/core/preconditioners/registry.ts');
  return {
    MethodChoice: methods.module.METHOD_CHOICES,
    PreconditionerId: preconditioners.module.PRECONDITIONER_IDS,
  };
}

/** With those lists spelled out, the library's declared files name no other, and each can be declared on its own. */
function standaloneSource(name: string, lists: Record<string, readonly string[]>): string {
  return readFileSync(`src/library/${name}.ts`, 'utf8').replace(
    /import type \{ (\w+) \} from '.*\/registry';/g,
    (_, type: string) => `type ${type} = '${lists[type].join("' | '")}';`,
  );
}

const declarations: Plugin = {
  name: 'declarations',
  async generateBundle() {
    const lists = await registeredNames();
    for (const name of ['index', 'types', 'scatter-types', 'seismic-types'])
      this.emitFile({
        type: 'asset',
        fileName: `${name}.d.ts`,
        source: ts.transpileDeclaration(standaloneSource(name, lists), {}).outputText,
      });
  },
};

/**
 * The command line with its worker, or with `--mode library` the library. They share no module, so that a user's operator
 * can use the library inside a worker without meeting that worker's memory.
 */
export default defineConfig(({ mode }) => {
  const isLibrary = mode === 'library';
  const input: Record<string, string> = isLibrary
    ? { library: 'src/library/index.ts' }
    : {
        cli: 'src/cli/main.ts',
        worker: 'src/workers/node-worker.ts',
        'module-reader': 'src/workers/node-module-reader.ts',
      };
  return {
    publicDir: false,
    plugins: isLibrary ? [declarations] : [],
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/node',
      emptyOutDir: !isLibrary,
      rollupOptions: { input, output: { chunkFileNames: '[name]-[hash].js' } },
    },
  };
});
