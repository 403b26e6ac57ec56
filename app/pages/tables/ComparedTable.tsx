import type { ReactNode } from 'react';
import type { Mark } from '../../../src/core/studies/marks';
import { type ComparedRow, type Format, type PaperTable, sizeLabel } from '../../../src/core/studies/table';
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
  const sourcesOf = (column: number): string[] =>
    rows[0].cells[column].papers === undefined ? ['here'] : ['paper', 'here'];
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label={table.title}>
      <table className="compared" data-table="paper">
        <thead>
          <tr>
            <th scope="col" rowSpan={2}>
              <Term id="N" />
            </th>
            <th scope="col" rowSpan={2}>
              {table.setting}
            </th>
            {table.columns.map(({ key, heading }, k) => (
              <th
                key={key}
                scope="colgroup"
                colSpan={sourcesOf(k).length}
                className={sourcesOf(k).length > 1 ? undefined : 'here'}
              >
                {heading}
              </th>
            ))}
          </tr>
          <tr>
            {table.columns.flatMap(({ key }, k) =>
              sourcesOf(k).map((source) => (
                <th key={key + source} scope="col" className={source}>
                  {source}
                </th>
              )),
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ n, setting, cells, studyRun }) => (
            <tr key={`${n} ${setting}`} aria-current={studyRun?.state === 'running'}>
              <th scope="row">
                <a href={linkTo(table.request(n, setting))}>{sizeLabel(table, count(n))}</a>
              </th>
              <td>{table.settingNames?.[setting] ?? scientific(setting)}</td>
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
