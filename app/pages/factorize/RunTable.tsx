import type { ReactNode } from 'react';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import { describeFile, isReference } from '../../../src/core/kernels/files';
import { shareOfDense } from '../../../src/core/methods/precision';
import type { Report } from '../../../src/core/pipeline/report';
import { settingsOf } from '../../../src/core/settings/experiment';
import { kernelName } from '../../../src/core/settings/source';
import { sizeLabel } from '../../../src/core/studies/table';
import { formatBytes, formatSeconds } from '../../../src/core/units';
import { csvBlob, DownloadMenu } from '../../plots/parts/DownloadMenu';
import { useRuns } from '../../state/experiment-store';
import { formatRoute, HOME } from '../../state/route';
import type { Run } from '../../state/runs';
import { Term } from '../../text/Term';
import type { TermId } from '../../text/glossary';
import { count, percent, scientific } from '../../text/numbers';
import { errorText, iterationsText } from './Headline';

interface Column {
  readonly key: string;
  readonly heading?: string;
  readonly term?: TermId;
  readonly value: (report: Report) => number | undefined;
  readonly format: (value: number, report: Report) => string;
}

const COLUMNS: readonly Column[] = [
  {
    key: 'tol',
    heading: 'Tolerance',
    value: (report) => report.factorization?.tol,
    format: (value) => scientific(value),
  },
  {
    key: 'error',
    heading: 'Error',
    term: 'error',
    value: (report) => report.factorization?.error,
    format: (value, report) => errorText(value, report.factorization?.check),
  },
  {
    key: 'compressionRatio',
    heading: 'Swept',
    term: 'compression',
    value: (report) => report.factorization?.compressionRatio,
    format: (value) => `${value.toFixed(2)}×`,
  },
  {
    key: 'bytes',
    heading: 'Memory',
    term: 'memory',
    value: (report) => report.factorization?.bytes,
    format: formatBytes,
  },
  {
    key: 'shareOfDense',
    heading: 'Of dense',
    value: ({ factorization: built }) => built && shareOfDense(built),
    format: percent,
  },
  {
    key: 'buildSeconds',
    heading: 'Build',
    value: (report) => report.factorization?.buildSeconds,
    format: formatSeconds,
  },
  {
    key: 'applySeconds',
    heading: 'Apply',
    value: (report) => report.factorization?.applySeconds,
    format: formatSeconds,
  },
  {
    key: 'invertSeconds',
    heading: 'Invert',
    value: (report) => report.inverse?.seconds,
    format: formatSeconds,
  },
  {
    key: 'es',
    term: 'es',
    value: (report) => report.inverseError?.value,
    format: (value, report) => scientific(value) + (report.inverseError?.direct ? '' : '†'),
  },
  {
    key: 'iterations',
    heading: 'With Ġ',
    term: 'cg',
    value: (report) => report.solves.inverse?.iterations,
    format: (_, report) => iterationsText(report.solves.inverse),
  },
  {
    key: 'adjointIterations',
    heading: 'Without',
    value: (report) => report.solves.cg?.iterations,
    format: (_, report) => iterationsText(report.solves.cg),
  },
];

function otherSettings({ experiment, report, state }: Run): string {
  const shown = ['kernel', 'matrix', 'factors', 'n', 'tol', 'method'];
  const others = settingsOf(experiment)
    .filter(([name]) => !shown.includes(name))
    .map(([name, value]) =>
      name === 'param' ? value : `${name}=${isReference(value) ? describeFile(value).name : value}`,
    );
  return [report.factorization?.method, ...others, ...(state === 'done' ? [] : [state])].join(', ');
}

export function RunTable(): ReactNode {
  const history = useRuns((runs) => runs.history);
  const current = useRuns((runs) => runs.current);
  const runs =
    current?.report.factorization && current.id !== history[0]?.id ? [current, ...history] : history;
  const csv = (): Blob =>
    csvBlob([
      ['kernel', 'n', 'settings', ...COLUMNS.map(({ key }) => key), 'check'],
      ...runs.map((run) => [
        kernelName(run.experiment),
        run.experiment.n,
        otherSettings(run),
        ...COLUMNS.map(({ value }) => value(run.report)),
        run.report.factorization?.check,
      ]),
    ]);
  return (
    <section className="chapter">
      <div className="figure-head">
        <h2>Runs so far</h2>
        <DownloadMenu name="runs" title="the runs" downloads={{ csv }} />
      </div>
      <div className="table-scroll" tabIndex={0} role="group" aria-label="Runs so far">
        <table data-table="runs">
          <thead>
            <tr>
              <th scope="col">Kernel</th>
              <th scope="col">
                <Term id="N" />
              </th>
              {COLUMNS.map(({ key, heading, term }) => (
                <th key={key} scope="col">
                  {term ? <Term id={term}>{heading}</Term> : heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {runs.map((run) => (
              <tr key={run.id} aria-current={run.id === current?.id}>
                <th scope="row">
                  <a href={formatRoute({ ...HOME, experiment: run.experiment })}>
                    {kernelName(run.experiment)}
                  </a>{' '}
                  <small>{otherSettings(run)}</small>
                </th>
                <td data-column="n" data-value={run.experiment.n}>
                  {sizeLabel(definitionOf(run.experiment), count(run.experiment.n))}
                </td>
                {COLUMNS.map(({ key, value, format }) => {
                  const number = value(run.report);
                  return (
                    <td key={key} data-column={key} data-value={number}>
                      {number === undefined ? '—' : format(number, run.report)}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {runs.some(({ report }) => report.inverseError?.direct === false) && (
        <p className="hint">† Measured against K̇, as direct sums with K take too long at this size.</p>
      )}
    </section>
  );
}
