import { range } from 'd3';
import type { ReactNode } from 'react';
import { BUMP_COUNT, fioGauss } from '../../../src/core/kernels/fio-gauss';
import { kernelSpecOf } from '../../../src/core/kernels/problem';
import type { Experiment } from '../../../src/core/settings/experiment';
import { Button } from '../../controls/Button';
import { powerScale, Slider } from '../../controls/Slider';
import { BumpEditor } from '../../plots/BumpEditor';
import { Figure } from '../../plots/parts/Figure';
import { shadesRows } from '../../plots/parts/shade-values';
import { useExperiment, useExperimentStore } from '../../state/experiment-store';
import { withKernel } from '../../state/kernel-changes';
import { usePicture } from '../../state/worker-queries';

const BUMPY = 'fio-gauss';
const PIXELS = 160;

export function AmplitudeFigure(): ReactNode {
  const { changeExperiment } = useExperimentStore();
  const experiment = useExperiment();
  const isBumpy = experiment.kernel === BUMPY;
  const spec = kernelSpecOf({
    ...experiment,
    kernel: BUMPY,
    n: PIXELS,
    params: isBumpy ? experiment.params : {},
  });
  const { value: picture } = usePicture('kernel', { spec, pixels: PIXELS, part: 'magnitude' });
  const change = (params: Experiment['params']): void =>
    changeExperiment(
      isBumpy
        ? { params: { ...experiment.params, ...params } }
        : { ...withKernel(experiment, { kernel: BUMPY }), params },
    );
  return (
    <Figure
      id="amplitude"
      title="Make it hard"
      height={400}
      data={() => (picture ? shadesRows(picture) : [])}
      controls={
        <>
          <Slider
            inline
            name="bump width"
            label="σ²"
            value={spec.params.sigma2}
            scale={powerScale(10, -2, 1, 0.05)}
            onChange={(sigma2) => change({ sigma2 })}
          />
          {!isBumpy && <Button onClick={() => change({})}>Race on this</Button>}
        </>
      }
      caption={`The amplitude of “${fioGauss.title}”${isBumpy ? '' : ', which is not the present kernel'}. Drag its bumps or narrow them: wherever it is dark, K nearly loses a part of the signal.`}
    >
      {(size) => (
        <BumpEditor
          {...size}
          picture={picture}
          centres={range(1, BUMP_COUNT + 1).map((bump) => [
            spec.params[`x${bump}`],
            spec.params[`xi${bump}`],
          ])}
          onMove={(bump, [x, frequency]) => change({ [`x${bump + 1}`]: x, [`xi${bump + 1}`]: frequency })}
        />
      )}
    </Figure>
  );
}
