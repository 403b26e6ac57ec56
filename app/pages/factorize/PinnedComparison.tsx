import { useEffect, useMemo, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { FactorizationSummary } from '../../../src/core/pipeline/events';
import { readSettings, settingsOf, type Experiment } from '../../../src/core/settings/experiment';
import { kernelName } from '../../../src/core/settings/source';
import { formatBytes, formatSeconds } from '../../../src/core/units';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import { sizeLabel } from '../../../src/core/studies/table';
import { ChartFigure } from '../../plots/ChartFigure';
import { FactorChain } from '../../plots/FactorChain';
import type { Chart, Series } from '../../plots/LineChart';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { Figure } from '../../plots/parts/Figure';
import { clamp } from '../../plots/parts/geometry';
import { Notice } from '../../shell/Notices';
import { useExperimentStore, useView } from '../../state/experiment-store';
import { queryOf, settingsIn } from '../../state/query-string';
import { createRunner, type Run } from '../../state/runs';
import { useShownRun } from '../../state/shown-run';
import { count, scientific } from '../../text/numbers';
import { chainRows } from './ChainFigure';
import { errorText } from './Headline';
// The pinned run lives in the address as its settings. It has a runner of its own, so it outlasts any change.

const pinned = createRunner();

const pinOf = (experiment: Experiment): string => queryOf(settingsOf({ ...experiment, until: 'factorize' }));

const FACTS: readonly [
  name: string,
  value: (built: FactorizationSummary) => number,
  format: (value: number, built: FactorizationSummary) => string,
][] = [
  ['Error', ({ error }) => error, (error, { check }) => errorText(error, check)],
  ['Stored entries', ({ storedEntries }) => storedEntries, (entries) => count(entries)],
  ['Memory', ({ bytes }) => bytes, formatBytes],
  ['Build', ({ buildSeconds }) => buildSeconds, formatSeconds],
  ['Apply', ({ applySeconds }) => applySeconds, formatSeconds],
];
const NAMES = ['Pinned', 'Present'];

function describe({ experiment, report }: Run): string {
  const { n, tol, rank, order, params } = experiment;
  const aim = rank ? `rank ${rank}` : order ? `order ${order}` : scientific(tol);
  return [
    kernelName(experiment),
    ...Object.entries(params).map((entry) => entry.join(' = ')),
    `N = ${sizeLabel(definitionOf(experiment), count(n))}`,
    report.factorization?.method,
    aim,
  ].join(', ');
}

function ranksChart(runs: readonly Run[]): Chart {
  const series = runs.map(({ report }, k): Series => {
    const ranks = report.steps.at(-1)?.ranks ?? [];
    return {
      label: NAMES[k].toLowerCase(),
      ...(k
        ? { colour: 'var(--accent)', marker: 'circle' }
        : { colour: 'var(--muted)', marker: 'square', dash: '5 3' }),
      points: ranks.map(({ rowLevel, mean }) => [rowLevel, mean]),
      band: ranks.map(({ min, max }) => [min, max]),
    };
  });
  const highest = Math.max(1, ...series.flatMap(({ band = [] }) => band.flat()));
  return {
    x: { label: 'level of the row tree', type: 'count' },
    y: { label: 'mean rank', type: 'count', domain: [0, 1.1 * highest] },
    series,
  };
}

function SideBySide({ runs, stale }: { runs: readonly Run[]; stale: boolean }): ReactNode {
  const chains = runs.map(({ report }) => report.steps.at(-1)?.links ?? []);
  const summaries = runs.flatMap(({ report }) => report.factorization ?? []);
  return (
    <WhenVisible className="pair">
      {runs.map((run, k) => (
        <Figure
          key={k}
          id={`${NAMES[k].toLowerCase()}-chain`}
          title={`${NAMES[k]} run`}
          stale={k > 0 && stale}
          height={(width) => clamp(0.45 * width, 200, 320)}
          caption={describe(run)}
          placeholder="This run stores no factors."
          data={() => chainRows(chains[k])}
        >
          {chains[k].length > 0 &&
            ((size) => (
              <FactorChain {...size} links={chains[k]} states={chains.filter((chain) => chain.length > 0)} />
            ))}
        </Figure>
      ))}
      <ChartFigure
        id="pinned-ranks"
        title="Ranks of both"
        stale={stale}
        height={260}
        chart={ranksChart(runs)}
        caption="The two chains above are drawn to one scale. Ranks set the size of every block in them."
      />
      <div className="table-scroll" tabIndex={0} role="group" aria-label="The two runs in figures">
        <table data-table="pinned">
          <thead>
            <tr>
              <td />
              {[...NAMES, 'Ratio'].map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {FACTS.map(([name, value, format]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {summaries.map((built, k) => (
                  <td key={k} data-value={value(built)}>
                    {format(value(built), built)}
                  </td>
                ))}
                <td>{scientific(value(summaries[1]) / value(summaries[0]))}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </WhenVisible>
  );
}

export function PinnedComparison(): ReactNode {
  const { changeView } = useExperimentStore();
  const pin = useView('pin');
  const { run, stale } = useShownRun('factorization');
  const held = useStore(pinned.runs, ({ current }) => current);
  const experiment = useMemo(
    () => (pin === undefined ? undefined : readSettings(settingsIn(pin)).experiment),
    [pin],
  );
  useEffect(() => {
    const { current } = pinned.runs.getState();
    if (!experiment) pinned.refuseRun();
    else if (!current || pinOf(current.experiment) !== pinOf(experiment)) pinned.offerRun(experiment);
  }, [experiment]);
  const pinRun = (): void => {
    if (!run) return;
    pinned.refuseRun();
    pinned.runs.setState({ current: run });
    changeView({ pin: pinOf(run.experiment) });
  };
  return (
    <>
      <div className="figure-controls">
        <button type="button" className="button" disabled={!run} onClick={pinRun}>
          Pin this run
        </button>
        {experiment && (
          <button type="button" className="button quiet" onClick={() => changeView({ pin: undefined })}>
            Unpin
          </button>
        )}
        {experiment && (!held || held.state === 'stopped') && (
          <button type="button" className="button" onClick={() => pinned.startRun(experiment)}>
            Compute the pinned run
          </button>
        )}
      </div>
      {held?.message && <Notice tone="error">The pinned run: {held.message}</Notice>}
      {experiment && held?.report.factorization && run && <SideBySide runs={[held, run]} stale={stale} />}
    </>
  );
}
