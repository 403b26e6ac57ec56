import type { ReactNode } from 'react';
import { formatSeconds, scientific } from '../../../src/core/units';
import type { Timing } from '../../../src/core/learning/speed';
import { ViewChoice } from '../../controls/view-controls';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart, Point } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { useView } from '../../state/experiment-store';
import { SIGNAL_LABELS } from '../factorize/FlowFigure';
import { useFinished, type Trainer } from './useTrainer';

const WAITING = 'Appears when training has ended.';

const WAYS: Record<keyof Timing['product'], SeriesStyle> = {
  butterfly: { label: 'butterfly', colour: 'var(--accent)', marker: 'circle' },
  fft: { label: 'FFT', colour: 'var(--ink)', marker: 'square', dash: '8 3 2 3' },
  dct: { label: 'DCT', colour: 'var(--block-jacobi)', marker: 'triangle', dash: '2 3' },
  dst: { label: 'DST', colour: 'var(--jacobi)', marker: 'diamond', dash: '2 3' },
  dense: { label: 'dense', colour: 'var(--dense)', dash: '6 3' },
};

const curve = (values: Float32Array): Point[] => Array.from(values, (value, k) => [k, value]);

interface Props {
  readonly trainer: Trainer;
}

export function SignalFigure({ trainer }: Props): ReactNode {
  const input = useView('input');
  const signal = input && input !== 'drawn' ? input : 'packet';
  const shown = useFinished(trainer, 'demonstration', { signal });
  return (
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
      controls={<ViewChoice view="input" isMenu label="Input" value={signal} options={SIGNAL_LABELS} />}
      caption={
        shown
          ? `The factors were never shown this signal. Their output differs from the target’s by ${scientific(shown.error)}.`
          : 'The factors, on a signal that they were never shown.'
      }
    />
  );
}

export function SpeedFigures({ trainer }: Props): ReactNode {
  const timings = useFinished(trainer, 'timings', {});
  const own = timings?.find(
    ({ size }) => size >= Math.max(trainer.found?.summary?.rows ?? 0, trainer.found?.summary?.cols ?? 0),
  );
  const trained = timings?.findLast((timing) => timing.training);
  const speedChart = (task: 'product' | 'training'): Chart | undefined =>
    timings && {
      x: { label: 'N', type: 'size' },
      y: { label: 'times faster than dense', type: 'log' },
      series: Object.entries(WAYS)
        .map(([way, style]) => ({
          ...style,
          points: timings.flatMap(({ size, [task]: measured }): Point[] => {
            const seconds: Partial<Record<string, number>> = measured ?? {};
            return seconds.dense && seconds[way] ? [[size, seconds.dense / seconds[way]]] : [];
          }),
        }))
        .filter(({ points }) => points.length > 0),
    };
  return (
    <>
      <ChartFigure
        id="speed"
        title="Its speed in use"
        placeholder={WAITING}
        chart={speedChart('product')}
        caption={`${own ? `At N = ${own.size} a product takes ${formatSeconds(own.product.butterfly)}, and our FFT ${formatSeconds(own.product.fft)}. ` : ''}The DCT and DST are one complex FFT each. The other sizes are random models of the same kind: a butterfly is as fast whatever it has learned.`}
      />
      <ChartFigure
        id="training-speed"
        title="Its speed in training"
        placeholder={WAITING}
        chart={speedChart('training')}
        caption={`A batch of 256 vectors, forward and backward. ${trained?.training ? `At N = ${trained.size} the butterfly takes ${formatSeconds(trained.training.butterfly)}, and the dense layer ${formatSeconds(trained.training.dense)}. ` : ''}The FFT has no weights whose gradient it must find.`}
      />
      <div className="notes">
        <h3>Beside the paper’s Figure 4</h3>
        <p>
          In use, the paper’s butterfly is within a factor of 5 of the FFT, and of 3 of the DCT and DST. In
          training at N = 1024, it is 15% faster than a dense layer, and within 40% of the FFT.
        </p>
        <p>
          The paper trains on a GPU, where dense products are at their best. Everything here is timed in this
          tab, on one thread and in complex doubles. Native transforms are faster than ours.
        </p>
      </div>
    </>
  );
}
