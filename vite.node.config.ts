import { defineConfig } from 'vite';

/** The command line and its worker. */
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    rollupOptions: {
      input: { cli: 'src/cli/main.ts', worker: 'src/workers/node-worker.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
