import type { CSSProperties, ReactNode } from 'react';
import type { Mark } from '../../../src/core/studies/marks';
import {
  type ComparedRow,
  type Format,
  fullHeading,
  type PaperTable,
  sizeLabel,
  sourcesOf,
} from '../../../src/core/studies/table';
import { MARK_LABELS, plainFigure } from '../../../src/core/studies/table-text';
import { planOf, remarkOn, type StudyRequest } from '../../../src/core/studies/study-run';
import { count, scientific } from '../../../src/core/units';
import { formatRoute, HOME, routeFor } from '../../state/route';
import { Term } from '../../text/Term';

function figureText(format: Format, value: number): string {
  return format === 'error' ? scientific(value, 3) : plainFigure(format, value);
}

function linkTo(request: StudyRequest): string {
  return formatRoute(routeFor(...planOf(request).link) ?? HOME);
}

function MarkLabel({ mark }: { mark: Mark }): ReactNode {
  return (
    <span className="mark" role="img" aria-label={mark} data-mark={mark} data-agrees={mark === 'agrees'}>
      {MARK_LABELS[mark]}
    </span>
  );
}

export function ComparedTable({
  table,
  rows,
}: {
  table: PaperTable;
  rows: readonly ComparedRow[];
}): ReactNode {
  const sizeText = (n: number): string => sizeLabel(table, count(n));
  const style = {
    '--size-width': `${Math.max(...rows.map(({ n }) => sizeText(n).length))}ch`,
  } as CSSProperties;
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label={table.title}>
      <table className="compared" data-table="paper" style={style}>
        <thead>
          <tr>
            <th scope="col" rowSpan={2} className="pinned size">
              <Term id="N" />
            </th>
            <th scope="col" rowSpan={2} className="pinned setting">
              {table.setting}
            </th>
            {table.columns.map((column) => (
              <th
                key={column.key}
                scope="colgroup"
                colSpan={sourcesOf(table, column).length}
                className={sourcesOf(table, column).length > 1 ? undefined : 'here'}
              >
                {fullHeading(column)}
              </th>
            ))}
          </tr>
          <tr>
            {table.columns.flatMap((column) =>
              sourcesOf(table, column).map((source) => (
                <th key={column.key + source} scope="col" className={source}>
                  {source}
                </th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ n, setting, cells, studyRun }) => (
            <tr key={`${n} ${setting}`} aria-current={studyRun?.state === 'running'}>
              <th scope="row" className="pinned size">
                <a href={linkTo(table.request(n, setting))}>{sizeText(n)}</a>
              </th>
              <td className="pinned setting">{table.settingNames?.[setting] ?? scientific(setting)}</td>
              {cells.flatMap(({ column: { key, format }, papers, ours, mark }, k) => [
                papers !== undefined && (
                  <td key={`${key} paper`} className="paper">
                    {figureText(format, papers)}
                  </td>
                ),
                <td key={key} className="here" data-column={key} data-value={ours} title={studyRun?.message}>
                  {ours !== undefined ? (
                    figureText(format, ours)
                  ) : (
                    <small>
                      {studyRun?.state === 'done'
                        ? 'not converged'
                        : k === 0 && studyRun && remarkOn(studyRun)}
                    </small>
                  )}
                  {mark && <MarkLabel mark={mark} />}
                </td>,
              ])}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
