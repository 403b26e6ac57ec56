import { type ReactNode, useEffect, useMemo } from 'react';
import { type Mark, MARKS } from '../../../src/core/studies/marks';
import { runIfTooLarge, type StudyRun } from '../../../src/core/studies/study-run';
import {
  compareRows,
  type PaperTable,
  requestsOf,
  rulesOf,
  sizeLabel,
} from '../../../src/core/studies/table';
import { DEFAULT_MAX_N } from '../../../src/core/studies/table-names';
import { tableAsLatex, tableAsRows } from '../../../src/core/studies/table-text';
import { TABLES } from '../../../src/core/studies/tables';
import { type Option, Select } from '../../controls/Choice';
import { StudyButton } from '../../controls/StudyButton';
import { csvBlob, DownloadMenu } from '../../plots/parts/DownloadMenu';
import { LinkNotice } from '../../shell/Notices';
import { PageIntro } from '../../shell/PageIntro';
import { ToolLayout } from '../../shell/ToolLayout';
import { useExperimentStore, useSettings } from '../../state/experiment-store';
import { expectedStudySeconds, startStudy, stopStudy, useStudies } from '../../state/studies';
import { memoryLimit } from '../../state/workers';
import { Term } from '../../text/Term';
import { count } from '../../text/numbers';
import { ComparedTable } from './ComparedTable';
import { HeatMapFigure, TableFigure } from './TableFigure';
import { TableList } from './TableList';

/** A table that takes longer than this waits for its button. */
const COSTLY_SECONDS = 15;

function tallyOf(marks: readonly Mark[]): string {
  const [agreeing, better, worse] = MARKS.map((kind) => marks.filter((mark) => mark === kind).length);
  return `Marked figures: ${agreeing} in agreement, ${better} better, ${worse} worse`;
}

/** The table's own sizes, and any other that a link asks for. */
function sizeOptions(table: PaperTable, maxN: number): Option<string>[] {
  const own = table.rows.map(([n]) => [n ** (table.dimension ?? 1), sizeLabel(table, count(n))] as const);
  return [...new Map([[maxN, count(maxN)], ...own])]
    .sort(([a], [b]) => a - b)
    .map(([size, label]) => ({ value: String(size), label }));
}

export function TablesPage(): ReactNode {
  const { changeView } = useExperimentStore();
  const { table: id = Object.keys(TABLES)[0], 'max-n': asked } = useSettings(({ view }) => view);
  const isBadLink = useSettings(({ problems }) => problems.length > 0);
  const table = TABLES[id];
  const maxN =
    asked ?? table.usualMaxN ?? Math.max(DEFAULT_MAX_N, table.rows[0][0] ** (table.dimension ?? 1));
  const name = `${id} up to ${maxN}`;
  const requests = useMemo(() => requestsOf(table, maxN), [table, maxN]);
  const studyRuns = useStudies(({ results }) => results[name]);
  const running = useStudies((studies) => studies.running === name);
  useEffect(() => {
    const isKnown = useStudies.getState().results[name]?.every((studyRun) => studyRun?.state !== 'stopped');
    if (!isBadLink && !isKnown && expectedStudySeconds(requests) <= COSTLY_SECONDS)
      startStudy(name, requests);
    return stopStudy;
  }, [name, requests, isBadLink]);

  const rows = compareRows(
    table,
    requestsOf(table, Infinity).map(
      (request, row) => studyRuns?.[row] ?? (request && runIfTooLarge(request, memoryLimit)),
    ),
  );
  const has = (state: StudyRun['state']): boolean =>
    studyRuns?.some((studyRun) => studyRun?.state === state) ?? false;
  const state = running
    ? 'running'
    : has('failed')
      ? 'failed'
      : !studyRuns || has('stopped') || has('waiting')
        ? 'idle'
        : 'done';
  const marks = rows.flatMap(({ cells }) => cells.flatMap(({ mark }) => mark ?? []));
  // Each table has sizes of its own.
  const controls = (
    <TableList id={id} onChange={(other) => changeView({ table: other, 'max-n': undefined })} />
  );
  return (
    <ToolLayout controls={controls} state={state}>
      <PageIntro title="Check the papers yourself">
        The tables of the five papers behind this site are computed again in your tab, beside the published
        figures. The <Term id="fio">FIO</Term> of many of them is the kernel that the other pages call Moving
        waves.
      </PageIntro>
      <LinkNotice />
      <section className="chapter opening">
        <div className="figure-head">
          <h2>{table.title}</h2>
          <DownloadMenu
            name={id}
            title={table.title}
            downloads={{
              csv: () => csvBlob(tableAsRows(table, rows)),
              tex: () => new Blob([tableAsLatex(table, rows)], { type: 'text/x-tex' }),
            }}
          />
        </div>
        <p>
          {table.description}{' '}
          {table.rows[0].length > 2
            ? `The grey figures are from ${table.paper}; the others are computed in this tab.`
            : `They are computed in this tab, after ${table.paper}.`}
        </p>
        <div className="figure-controls">
          <Select
            label="Up to N"
            value={String(maxN)}
            options={sizeOptions(table, maxN)}
            onChange={(value) => changeView({ 'max-n': Number(value) })}
          />
          <StudyButton name={name} requests={requests}>
            Compute
          </StudyButton>
          {marks.length > 0 && <span className="badge">{tallyOf(marks)}</span>}
        </div>
        {table.mapped && <HeatMapFigure table={table} rows={rows} />}
        <ComparedTable table={table} rows={rows} />
        <div className="pair">
          {!table.mapped && <TableFigure table={table} rows={rows} />}
          <div className="notes">
            <h3>Reading this table</h3>
            {[...table.notes, ...rulesOf(table)].map((note) => (
              <p key={note}>{note}</p>
            ))}
          </div>
        </div>
      </section>
    </ToolLayout>
  );
}
