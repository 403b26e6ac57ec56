import type { ReactNode } from 'react';
import { formatSeconds } from '../../../src/core/units';
import { SIGNALS } from '../../../src/core/signals/signals';
import type { Training } from '../../../src/core/learning/training';
import { Select } from '../../controls/Choice';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Point, Series } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { useExperimentStore, useView } from '../../state/experiment-store';
import { scientific } from '../../text/numbers';
import { SIGNAL_LABELS } from '../factorize/FlowFigure';
import { useFinished, type Trained } from './useTrainer';

const WAITING = 'Appears when training has ended.';

const curve = (values: Float32Array): Point[] => Array.from(values, (value, k) => [k, value]);

export function WorkFigures({ training, trainer }: { training: Training; trainer: Trained }): ReactNode {
  const { changeView } = useExperimentStore();
  const input = useView('input');
  const signal = input && input !== 'drawn' ? input : 'packet';
  const shown = useFinished(training, trainer, { signal })?.demonstration;
  const timings = useFinished(training, trainer, { wanted: ['speed'] })?.timings;
  const own = timings?.find(
    ({ size }) => size >= Math.max(trainer.state?.summary?.rows ?? 0, trainer.state?.summary?.cols ?? 0),
  );
  const speedUp = (style: SeriesStyle, key: 'butterflySeconds' | 'fftSeconds' | 'denseSeconds'): Series => ({
    ...style,
    points: timings?.map((timing) => [timing.size, timing.denseSeconds / timing[key]]) ?? [],
  });
  return (
    <>
      <ChartFigure
        id="demonstration"
        title="On a signal"
        placeholder={WAITING}
        chart={
          shown && {
            x: {
              label: 'index',
              type: 'count',
              domain: [0, Math.max(shown.input.length, shown.output.length) - 1],
            },
            y: { label: 'real part', type: 'linear' },
            series: [
              { label: 'input', colour: 'var(--col)', thin: true, points: curve(shown.input) },
              { label: 'by the factors', colour: 'var(--row)', points: curve(shown.output) },
              { label: 'by the target', colour: 'var(--ink)', dash: '2 4', points: curve(shown.exact) },
            ],
          }
        }
        controls={
          <Select
            label="Input"
            value={signal}
            options={SIGNALS.map((value) => ({ value, label: SIGNAL_LABELS[value] }))}
            onChange={(value) => changeView({ input: value })}
          />
        }
        caption={
          shown
            ? `The factors were never shown this signal. Their output differs from the target’s by ${scientific(shown.error)}.`
            : 'The factors, on a signal that they were never shown.'
        }
      />
      <ChartFigure
        id="speed"
        title="Its speed"
        placeholder="Appears when training has ended with a model of 2 × 2 blocks."
        chart={
          timings && {
            x: { label: 'N', type: 'size' },
            y: { label: 'times faster than dense', type: 'log' },
            series: [
              speedUp({ label: 'butterfly', colour: 'var(--accent)', marker: 'circle' }, 'butterflySeconds'),
              speedUp(
                { label: 'FFT', colour: 'var(--ink)', marker: 'square', dash: '8 3 2 3' },
                'fftSeconds',
              ),
              speedUp({ label: 'dense', colour: 'var(--dense)', dash: '6 3' }, 'denseSeconds'),
            ],
          }
        }
        caption={`${own ? `At N = ${own.size} a product takes ${formatSeconds(own.butterflySeconds)}, and our FFT ${formatSeconds(own.fftSeconds)}. ` : ''}Both run in WebAssembly; a native FFT is faster. The other sizes are random models of the same kind: a butterfly is as fast whatever it has learned.`}
      />
    </>
  );
}
