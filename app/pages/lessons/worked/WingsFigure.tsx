import type { ReactNode } from 'react';
import { butterflyName, fftFactors } from './numerics/fft';
import { entryOf, indices } from './numerics/small-matrices';
import { Stepper } from '../../../controls/Stepper';
import { FftWings } from './FftWings';
import { Figure } from '../../../plots/parts/Figure';
import { useExperimentStore, useView } from '../../../state/experiment-store';
import { usePlace } from '../../factorize/selection';
import { useWorked } from './useWorked';

export const FFT_SIZE = 16;
const LEVELS = Math.log2(FFT_SIZE);

export function WingsFigure(): ReactNode {
  const { changeView } = useExperimentStore();
  const { value: factors } = useWorked(fftFactors, FFT_SIZE);
  const stage = Math.min(useView('stage') ?? LEVELS, LEVELS);
  const place = usePlace();
  const input = Math.min(FFT_SIZE - 1, Math.floor(place[1] * FFT_SIZE));
  const values = factors?.products.map((product) =>
    indices(FFT_SIZE).map((row) => entryOf(product, row, input)),
  );
  return (
    <Figure
      id="wings"
      title="The wings of the FFT"
      caption="Each line is one nonzero of a factor. Click an input, and follow it to every output."
      height={380}
      placeholder="Computing…"
      readings={
        values && { input, stage, reached: values[stage].filter((value) => value.some(Boolean)).length }
      }
      data={() => [
        ['after', 'entry', 'real part', 'imaginary part'],
        ...(values ?? []).flatMap((vector, level) =>
          vector.map((value, row) => [level === 0 ? 'P' : butterflyName(level), row, ...value]),
        ),
      ]}
      controls={<Stepper view="stage" name="factor" value={stage} last={LEVELS} />}
    >
      {factors &&
        ((size) => (
          <FftWings
            {...{ ...size, factors, input, stage }}
            onPick={(picked) => changeView({ at: [place[0], (picked + 0.5) / FFT_SIZE] })}
          />
        ))}
    </Figure>
  );
}
