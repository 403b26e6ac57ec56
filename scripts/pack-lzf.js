// Puts HDF5's plugin for LZF, which is h5py's own compression, in a module that every bundle can import.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const plugin = readFileSync('node_modules/h5wasm-plugins/plugins/libH5Zlzf.so');
mkdirSync('src/core/formats/generated', { recursive: true });
writeFileSync(
  'src/core/formats/generated/lzf.ts',
  `export const LZF_PLUGIN = new Uint8Array([${plugin.join()}]);\n`,
);
