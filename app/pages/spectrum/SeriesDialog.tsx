import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { InputError, messageOf } from '../../../src/core/errors';
import { columnTitle, readTable, type Table } from '../../../src/core/formats/table';
import {
  ambiguousDate,
  guessColumns,
  holdsDates,
  type Series,
  type SeriesColumns,
  seriesFrom,
  TIME_UNITS,
  type TimeUnit,
} from '../../../src/core/series/columns';
import { counted, formatBytes } from '../../../src/core/units';
import { Select } from '../../controls/Choice';
import { Dialog } from '../../shell/Dialog';
import { Notice } from '../../shell/Notices';
import { TablePreview } from '../../shell/TablePreview';
import { readInWorker } from '../../state/opening';

/** Its cells are told apart on the page's own thread. */
const MAX_BYTES = 50e6;

async function tableIn(file: File): Promise<Table> {
  if (file.size > MAX_BYTES)
    throw new InputError(`It is over ${formatBytes(MAX_BYTES)}. Use the command line, or fewer rows.`);
  return readTable((await readInWorker(file, async (api, bytes) => api.readTableText(bytes))) ?? '');
}

function attempt<Result>(action: () => Result): { result?: Result; error?: string } {
  try {
    return { result: action() };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

interface Actions {
  readonly onSeries: (series: Series) => void;
  readonly onClose: () => void;
}

function Columns({
  table,
  guessed,
  onSeries,
  onClose,
}: Actions & { table: Table; guessed: SeriesColumns }): ReactNode {
  const [columns, setColumns] = useState(guessed);
  const ambiguous = useMemo(() => ambiguousDate(table, columns.time), [table, columns.time]);
  const isAsking = ambiguous !== undefined && !columns.dateOrder;
  const { result: series, error } = useMemo(
    () => (isAsking ? {} : attempt(() => seriesFrom(table, columns))),
    [table, columns, isAsking],
  );
  const options = table.headings.map((_, column) => ({
    value: String(column),
    label: columnTitle(table.headings, column),
  }));
  const roles = { time: 'Time', value: 'Value', uncertainty: 'Uncertainty' } as const;
  const roleOf = (column: number): string | undefined =>
    Object.entries(roles).find(([role]) => columns[role as keyof typeof roles] === column)?.[1];
  return (
    <>
      <TablePreview headings={table.headings} rows={table.rows} roleOf={roleOf} />
      <div className="figure-controls">
        {(Object.keys(roles) as (keyof typeof roles)[]).map((role) => (
          <Select
            key={role}
            label={roles[role]}
            value={String(columns[role] ?? '')}
            options={role === 'uncertainty' ? [{ value: '', label: 'none' }, ...options] : options}
            onChange={(column) =>
              setColumns({ ...columns, [role]: column === '' ? undefined : Number(column) })
            }
          />
        ))}
        {holdsDates(table, columns.time) && series?.unit && (
          <Select<TimeUnit>
            label="Cycles a"
            value={series.unit}
            options={(Object.keys(TIME_UNITS) as TimeUnit[]).map((value) => ({ value, label: value }))}
            onChange={(unit) => setColumns({ ...columns, unit })}
          />
        )}
      </div>
      {ambiguous && (
        <Notice
          tone={isAsking ? 'warning' : 'info'}
          action={
            <Select
              label="First is"
              value={columns.dateOrder ?? ''}
              options={[
                { value: '', label: 'Choose', disabled: true },
                { value: 'day-first', label: 'the day' },
                { value: 'month-first', label: 'the month' },
              ]}
              onChange={(dateOrder) => dateOrder && setColumns({ ...columns, dateOrder })}
            />
          }
        >
          In “{ambiguous}”, does the day or the month come first?
        </Notice>
      )}
      {error && <Notice tone="error">{error}</Notice>}
      <p className="hint" role="status">
        {series && `${counted(series.array.rows, 'sample')}. ${series.notes.join(' ')} `}
        Files never leave this machine.
      </p>
      <div className="button-row">
        <button
          type="button"
          className="button primary"
          disabled={!series}
          onClick={() => series && onSeries(series)}
        >
          Find the spectrum
        </button>
        <button type="button" className="button quiet" onClick={onClose}>
          Cancel
        </button>
      </div>
    </>
  );
}

/** Shows a table, and asks which of its columns are what. */
export function SeriesDialog({ file, ...actions }: Actions & { file: File }): ReactNode {
  const [read, setRead] = useState<{ file: File; table?: Table; guessed?: SeriesColumns; error?: string }>();
  useEffect(() => {
    tableIn(file)
      .then((table) => setRead({ file, table, guessed: guessColumns(table) }))
      .catch((error: unknown) => setRead({ file, error: messageOf(error) }));
  }, [file]);
  const { table, guessed, error } = read?.file === file ? read : ({} as Partial<NonNullable<typeof read>>);
  return (
    <Dialog title={file.name} onClose={actions.onClose}>
      {table && guessed ? (
        <Columns table={table} guessed={guessed} {...actions} />
      ) : (
        <>
          {error ? (
            <Notice tone="error">It cannot be read. {error}</Notice>
          ) : (
            <p className="hint">Reading…</p>
          )}
          <div className="button-row">
            <button type="button" className="button quiet" onClick={actions.onClose}>
              Cancel
            </button>
          </div>
        </>
      )}
    </Dialog>
  );
}
