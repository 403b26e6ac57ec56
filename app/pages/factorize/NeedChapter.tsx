import { type ReactNode, useMemo } from 'react';
import {
  type Measured,
  needAnswer,
  needRequests,
  needResults,
  type SizeResult,
  type Way,
  WAYS,
} from '../../../src/core/studies/need';
import { formatBytes, formatSeconds } from '../../../src/core/units';
import { StudyButton } from '../../controls/StudyButton';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart, Point } from '../../plots/LineChart';
import type { SeriesStyle } from '../../plots/parts/Legend';
import { Notice } from '../../shell/Notices';
import { useSettings } from '../../state/experiment-store';
import { useStudies } from '../../state/studies';
import { count } from '../../text/numbers';

const STYLES: Record<Way, Omit<SeriesStyle, 'label'>> = {
  dense: { colour: 'var(--dense)', dash: '6 3', marker: 'square' },
  butterfly: { colour: 'var(--accent)', marker: 'circle' },
  FFT: { colour: 'var(--fft)', marker: 'diamond' },
};

function chartOf(results: readonly SizeResult[], measure: keyof Measured): Chart {
  return {
    x: { label: 'N', type: 'log', format: count },
    y: { label: measure, type: 'log', format: measure === 'bytes' ? formatBytes : formatSeconds },
    series: WAYS.map((way) => ({
      ...STYLES[way],
      label: way,
      points: results.flatMap((result): Point[] =>
        result[way] ? [[result.size, result[way][measure]]] : [],
      ),
    })).filter(({ points }) => points.length > 0),
  };
}

export function NeedChapter(): ReactNode {
  const experiment = useSettings((settings) => settings.experiment);
  const requests = useMemo(() => needRequests(experiment), [experiment]);
  const name = JSON.stringify(requests);
  const runs = useStudies(({ results }) => results[name]) ?? [];
  const results = needResults(experiment, runs);
  const largest = 2 * results.length === requests.length ? results.at(-1) : undefined;
  const failure = runs.find((run, k) => k % 2 === 0 && run?.message)?.message;
  return (
    <>
      <div className="figure-controls">
        <StudyButton name={name} requests={requests}>
          Measure
        </StudyButton>
      </div>
      {failure && <Notice tone="error">{failure}</Notice>}
      {largest && <Notice tone="info">{needAnswer(largest)}</Notice>}
      {largest?.doubt && <Notice tone="warning">{largest.doubt}</Notice>}
      {results.length > 0 && (
        <div className="pair">
          <ChartFigure
            id="need-memory"
            title="Memory"
            chart={chartOf(results, 'bytes')}
            caption="All that a product needs, in double precision. The dense matrix takes 8 bytes an entry if it is real, and 16 if not. It grows as N², a butterfly as N log N, and a fixed number of FFTs as N."
          />
          <ChartFigure
            id="need-time"
            title="Time of one product"
            chart={chartOf(results, 'seconds')}
            caption="Each keeps the tolerance that you asked for. Above N = 2048 the dense time is scaled up from some of the rows."
          />
        </div>
      )}
    </>
  );
}
