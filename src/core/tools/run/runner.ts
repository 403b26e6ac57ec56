import { fileAt } from '../../kernels/files';
import { toArray } from '../../linalg/matrix';
import { pictureQueries } from '../../pictures/run/queries';
import { type Input, Pipeline } from '../../pipeline/pipeline';
import { reportOf } from '../../pipeline/report';
import type { Experiment } from '../../settings/experiment';
import { vectorsOf } from '../../settings/vectors';
import { scoped } from '../../simd/scratch';
import type { Runner } from '../runner';
import type { ExperimentTypes } from './tool';

function inputOf(experiment: Experiment): Input | undefined {
  const given = vectorsOf(experiment);
  return given && { action: given.action, vectors: scoped(() => toArray(fileAt(given.file))) };
}

export function openRunner(): Required<Runner<ExperimentTypes>> {
  const pipeline = new Pipeline();
  return {
    run: (experiment, { emit, memoryLimit }) =>
      pipeline.run({ experiment, input: inputOf(experiment), memoryLimit }, emit),
    queries: {
      ...pictureQueries(pipeline),
      vectors: ({ experiment, input = inputOf(experiment) }, _, { emit: hear, memoryLimit }) =>
        reportOf((emit) => input && pipeline.workOn({ experiment, input, memoryLimit }, emit), hear),
    },
    release: () => pipeline.release(),
  };
}
