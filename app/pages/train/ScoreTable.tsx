import type { ReactNode } from 'react';
import { type Accuracy, accuracyText } from '../../../src/core/networks/scores';

interface ScoreTableProps {
  readonly id: string;
  readonly label: string;
  readonly heading: string;
  /** How far the training had come, if it was stopped. */
  readonly cutShort?: string;
  readonly ours: readonly string[];
  readonly papers: { readonly title: string; readonly columns: readonly string[] };
  /** `cells` follow the accuracy, and are absent before training. */
  readonly rows: readonly {
    readonly name: string;
    readonly accuracy?: Accuracy;
    readonly cells?: readonly string[];
    readonly papers: readonly string[];
  }[];
}

/** Our networks' scores beside the paper's. */
export function ScoreTable({ id, label, heading, ours, papers, rows, cutShort }: ScoreTableProps): ReactNode {
  return (
    <div className="table-scroll wide" tabIndex={0} role="group" aria-label={label}>
      <table className="compared" data-table={id} data-cut-short={cutShort !== undefined}>
        <thead>
          <tr>
            <th scope="col" rowSpan={2} className="pinned">
              {heading}
            </th>
            <th scope="colgroup" colSpan={1 + ours.length}>
              {cutShort === undefined ? 'Measured here' : `Cut short, so not final. ${cutShort}`}
            </th>
            <th scope="colgroup" colSpan={papers.columns.length}>
              {papers.title}
            </th>
          </tr>
          <tr>
            {['Test accuracy', ...ours, ...papers.columns].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, accuracy, cells, papers: figures }) => (
            <tr key={name}>
              <th scope="row" className="pinned">
                {name}
              </th>
              <td data-accuracy={accuracy?.mean}>
                <b>{accuracy ? accuracyText(accuracy) : '—'}</b>
              </td>
              {ours.map((column, k) => (
                <td key={column}>{cells?.[k] ?? '—'}</td>
              ))}
              {figures.map((figure, k) => (
                <td key={k} className="paper">
                  {figure}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
