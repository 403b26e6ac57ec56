import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';
import { contentPlugins } from './scripts/content-plugins.ts';
import { licenceFile, notePackages } from './scripts/licences.ts';
import { contentSecurityPolicy, offlineListing, withoutLoops } from './scripts/site-plugins.ts';
import { ISOLATION_HEADERS } from './src/cli/isolation.ts';
import { testProjects } from './test/projects.ts';

const NOT_FOR_THE_FIRST_PAGE =
  /katex\.mjs|\/lessons\/.*mdx|\/app\/(main|pages\/(solve|train|image|damping|spectrum|scatter|seismic))|\/core\/(series|scattering|seismic)\/|\/formats\/(?!arrays|csr|csv|npy|text\.|vectors)|\/(fflate|luxon|papaparse|@floating-ui|tabbable)\/|\/(own-settings|useJob|useDraftedJob|section-shades|rows)\.|\/(DampSlider|FileChip|JobBar|TablePreview)\.|\/(Active\w+|CellGrid|ComplexPlane|FlowGraph|FormulaInput|FourierSumPicture|OwnKernelControls|Estimates|FieldPlot|HeatMaps|Hierarchy\w+|PolarPlot|WaveImage|SolveFigures|ImagePanels|InverseFactors|PairedSquares|PartitionedPicture|PeelingPlot|PermutationPlot|PlaneFigures|SpectrumStrips)\.tsx/;

export default defineConfig({
  base: './',
  plugins: [
    contentPlugins,
    react(),
    withoutLoops,
    contentSecurityPolicy,
    offlineListing,
    notePackages(),
    licenceFile,
  ],
  server: { headers: ISOLATION_HEADERS },
  worker: { format: 'es', plugins: () => [notePackages()] },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    // The reader of HDF5 is this large, and loads only for such a file.
    chunkSizeWarningLimit: 4500,
    rolldownOptions: {
      // Only workers run tasks and builders, so the page keeps none that it does not name.
      treeshake: {
        manualPureFunctions: [
          'defineTask',
          'defineLoop',
          'defineKernel',
          'defineBuilder',
          'definePreparation',
        ],
      },
      // A request costs more than a few kilobytes, so all that two pages share travels together.
      output: {
        codeSplitting: {
          groups: [{ name: 'shared', test: (id) => !NOT_FOR_THE_FIRST_PAGE.test(id), minShareCount: 2 }],
        },
      },
    },
  },
  test: {
    maxWorkers: 2,
    projects: testProjects,
  },
});
