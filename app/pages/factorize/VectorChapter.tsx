import { range } from 'd3';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { messageOf } from '../../../src/core/errors';
import { describeOutcome, describeProduct } from '../../../src/core/pipeline/result-words';
import { EMPTY_REPORT, type Report, withEvent } from '../../../src/core/pipeline/report';
import { writeCsv } from '../../../src/core/formats/csv';
import { writeNpy } from '../../../src/core/formats/npy';
import { asColumnsOf, rowByRow, vectorsAsRows } from '../../../src/core/formats/vectors';
import { dimensionOf } from '../../../src/core/kernels/catalogue';
import { describeFile, type FileReference } from '../../../src/core/kernels/files';
import type { ComplexArray } from '../../../src/core/linalg/matrix';
import { resultOf, type Ticket } from '../../../src/workers/engine';
import { Segmented } from '../../controls/Choice';
import { FileButton } from '../../controls/FileButton';
import { ChartFigure } from '../../plots/ChartFigure';
import type { Chart } from '../../plots/LineChart';
import { hasSucceeded } from '../../plots/series-styles';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { download } from '../../plots/parts/download';
import { Notice } from '../../shell/Notices';
import { useExperimentStore, useRuns, useView } from '../../state/experiment-store';
import { heldFile } from '../../state/files';
import { openFile } from '../../state/opening';
import type { Run } from '../../state/runs';
import type { View } from '../../state/view';
import { engine, memoryLimit } from '../../state/workers';
import { scientific } from '../../text/numbers';
import { SolveFigures } from '../solve/SolveFigures';

type Action = NonNullable<View['action']>;

interface Worked {
  readonly result?: ComplexArray;
  readonly report?: Report;
  readonly error?: string;
}

const DRAWN_POINTS = 1500;
const NAMES: Record<Action, readonly [input: string, output: string]> = {
  apply: ['g', 'K g'],
  adjoint: ['g', 'K* g'],
  solve: ['u', 'f, with K f = u'],
};

/** Nothing while it is under way. */
function useWorked(
  run: Run | undefined,
  vector: FileReference | undefined,
  action: Action,
): [Worked | undefined, stop: () => void] {
  const [answer, setAnswer] = useState<{ key: string; worked: Worked }>();
  const ticket = useRef<Ticket>(undefined);
  const key = JSON.stringify([run?.id, vector, action]);
  const experiment = run?.experiment;

  useEffect(() => {
    const vectors = vector && heldFile(vector);
    if (!experiment || !vectors) return undefined;
    let report = EMPTY_REPORT;
    let isWanted = true;
    const request = {
      experiment: { ...experiment, until: action === 'solve' ? action : 'factorize' },
      input: { action, vectors },
      memoryLimit,
    } as const;
    const own = (ticket.current = engine.enqueue(request, (event) => (report = withEvent(report, event))));
    own.ended
      .then((ending): Worked => ({ result: resultOf(ending).vectors, report }))
      .catch((error: unknown) => ({ error: messageOf(error) }))
      .then((worked) => isWanted && setAnswer({ key, worked }), reportError);
    return () => {
      isWanted = false;
      own.stop();
    };
  }, [key, experiment, vector, action]);
  return [answer?.key === key ? answer.worked : undefined, () => ticket.current?.stop()];
}

/** The first column, in the user's own order. */
function chartOf(given: ComplexArray, isGrid: boolean): Chart {
  const { rows, data } =
    isGrid && given.rows === given.cols
      ? { rows: given.rows ** 2, data: rowByRow(given, given.rows) }
      : asColumnsOf(0, given);
  const shown = range(0, rows, Math.ceil(rows / DRAWN_POINTS));
  return {
    x: {
      label: shown.length < rows ? `row (one in ${shown[1]} is drawn)` : 'row',
      type: 'count',
      domain: [1, rows],
    },
    y: { label: 'value', type: 'linear' },
    series: [
      {
        label: 'real part',
        colour: 'var(--accent)',
        thin: true,
        points: shown.map((row) => [row + 1, data[2 * row]]),
      },
      {
        label: 'imaginary part',
        colour: 'var(--faint)',
        dash: '4 3',
        thin: true,
        points: shown.map((row) => [row + 1, data[2 * row + 1]]),
      },
    ],
  };
}

export function VectorChapter(): ReactNode {
  const { changeView } = useExperimentStore();
  const vector = useView('vector');
  const action = useView('action') ?? 'apply';
  const run = useRuns(({ current }) => (current?.state === 'done' ? current : undefined));
  const [worked, stop] = useWorked(run, vector, action);
  const input = vector && heldFile(vector);
  const { result, report, error } = worked ?? {};
  const isGrid =
    run !== undefined &&
    dimensionOf(run.experiment) === 2 &&
    input !== undefined &&
    input !== '' &&
    input.rows === run.experiment.n;
  const solve = run && report?.solves[run.experiment.preconditioner];
  const solveWarnings = report?.warnings.filter((warning) => !report.factorWarnings?.includes(warning)) ?? [];
  const save = (format: string, make: (array: ComplexArray) => Blob): ReactNode => (
    <button
      type="button"
      className="button"
      disabled={!result}
      onClick={() => result && download(`result.${format}`, make(result))}
    >
      Save as .{format}
    </button>
  );

  return (
    <>
      <div className="figure-controls">
        <FileButton onFile={(file) => openFile(file, 'vector')}>Open vectors…</FileButton>
        {input && (
          <>
            <Segmented
              label="What to do"
              value={action}
              options={[
                { value: 'apply', label: 'Apply' },
                { value: 'adjoint', label: 'Adjoint' },
                { value: 'solve', label: 'Solve' },
              ]}
              onChange={(value) => changeView({ action: value })}
            />
            {save(
              'npy',
              ({ rows, cols, data }) =>
                new Blob([
                  writeNpy('<c16', cols > 1 ? [rows, cols] : [rows], data) as Uint8Array<ArrayBuffer>,
                ]),
            )}
            {save('csv', (array) => new Blob([writeCsv(vectorsAsRows(array))], { type: 'text/csv' }))}
            {run && !worked && (
              <button type="button" className="button quiet" onClick={stop}>
                Cancel
              </button>
            )}
          </>
        )}
      </div>
      {vector && !input && (
        <Notice tone="error">
          The file {describeFile(vector).name} is not here, as a link cannot carry a file. Open it again.
        </Notice>
      )}
      {error && <Notice tone="error">{error}</Notice>}
      {report?.product && (
        <Notice tone={report.product.doubt ? 'warning' : 'info'}>
          {report.product.doubt ?? `The product ${describeProduct(report.product, scientific)}.`}
        </Notice>
      )}
      {solve && (
        <Notice tone={hasSucceeded(solve) ? 'info' : 'warning'}>
          The solve {describeOutcome(solve)}. {[...new Set([solve.note, ...solveWarnings])].join(' ')}
          <SolveFigures solve={solve} />
        </Notice>
      )}
      {vector && input && (
        <WhenVisible className="pair">
          <ChartFigure
            id="own-input"
            title={NAMES[action][0]}
            chart={chartOf(input, isGrid)}
            caption={`From ${describeFile(vector).name}. Of several vectors, the first is drawn and all are saved.`}
          />
          <ChartFigure
            id="own-result"
            title={NAMES[action][1]}
            chart={result && chartOf(result, isGrid)}
            placeholder={error ? 'No result.' : run ? 'Working…' : undefined}
            caption="In your own order of rows and columns."
          />
        </WhenVisible>
      )}
    </>
  );
}
