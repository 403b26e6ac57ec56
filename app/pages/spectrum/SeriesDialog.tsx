import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../../src/core/errors';
import { type Answer, suffixWith } from '../../../src/core/formats/table/choices';
import { columnTitle, nameOfColumn } from '../../../src/core/formats/table/column-roles';
import type { Series, SeriesFile } from '../../../src/core/series/reading/read-series';
import {
  READING_FIELDS,
  type ReadingChoices,
  TIME_UNITS,
  type TimeUnit,
} from '../../../src/core/series/reading/settings';
import { readFields } from '../../../src/core/settings/field';
import { counted } from '../../../src/core/units';
import { Button } from '../../controls/Button';
import { Select } from '../../controls/Choice';
import { Dialog } from '../../shell/Dialog';
import { Notice } from '../../shell/Notices';
import { ArrayChoice, QuestionNotice, TablePreview } from '../../shell/TablePreview';
import { readInWorker } from '../../state/opening';

/** What the user has said of a file: what follows FILE: on the command line, and the flags. */
export interface SeriesReading {
  readonly asked?: string;
  readonly choices: ReadingChoices;
}

const UNTOUCHED: SeriesReading = { choices: {} };
const ROLES = { time: 'Time', value: 'Value', uncertainty: 'Uncertainty' } as const;
type Role = keyof typeof ROLES;

async function examine(file: File, { asked, choices }: SeriesReading): Promise<SeriesFile> {
  try {
    return await readInWorker(file, (api, bytes) => api.readSeries(bytes, asked, choices));
  } catch (error) {
    return { names: [], fault: messageOf(error) };
  }
}

function ColumnChoices({
  found,
  onChoose,
}: {
  found: SeriesFile;
  onChoose: (choices: ReadingChoices) => void;
}): ReactNode {
  const { preview: { headings = [] } = {}, columns, series } = found;
  const optionOf = (cols: readonly number[]): { value: string; label: string } => ({
    value: cols.map((col) => nameOfColumn(headings, col)).join(),
    label: cols.map((col) => columnTitle(headings, col)).join(' + '),
  });
  return (
    <div className="figure-controls">
      {(Object.keys(ROLES) as Role[]).map((role) => {
        const cols = [columns?.[role] ?? []].flat();
        const none =
          role === 'uncertainty'
            ? [{ value: 'none', label: 'none' }]
            : cols.length === 0
              ? [{ value: 'none', label: 'Choose', disabled: true }]
              : [];
        return (
          <Select
            key={role}
            label={ROLES[role]}
            value={optionOf(cols).value || 'none'}
            options={[
              ...none,
              ...(cols.length > 1 ? [optionOf(cols)] : []),
              ...headings.map((_, col) => optionOf([col])),
            ]}
            onChange={(to) => onChoose({ [role]: to })}
          />
        );
      })}
      {series?.unit && (
        <Select<TimeUnit>
          label="Cycles a"
          value={series.unit}
          options={(Object.keys(TIME_UNITS) as TimeUnit[]).map((value) => ({ value, label: value }))}
          onChange={(unit) => onChoose({ unit })}
        />
      )}
    </div>
  );
}

interface SeriesDialogProps {
  readonly file: File;
  /** The choices to start from. */
  readonly first?: SeriesReading;
  readonly onSeries: (series: Series, reading: SeriesReading) => void;
  readonly onClose: () => void;
}

/** Shows a table, and asks whatever it leaves open. */
export function SeriesDialog({ file, first, onSeries, onClose }: SeriesDialogProps): ReactNode {
  const [reading, setReading] = useState(first ?? UNTOUCHED);
  const [read, setRead] = useState<{ reading: SeriesReading; found: SeriesFile }>();
  useEffect(() => {
    let isWanted = true;
    void examine(file, reading).then((found) => isWanted && setRead({ reading, found }));
    return () => void (isWanted = false);
  }, [file, reading]);
  const { names = [], name, preview, columns, fault, question } = read?.found ?? {};
  const isCurrent = read?.reading === reading;
  const series = isCurrent ? read.found.series : undefined;

  const choose = (choices: ReadingChoices): void =>
    setReading({ ...reading, choices: { ...reading.choices, ...choices } });
  const correct = (change: string): void =>
    setReading({ ...reading, asked: suffixWith(reading.asked, names.length > 1 ? name : undefined, change) });
  const answer = ({ flag, value }: Answer): void =>
    flag ? choose(readFields(READING_FIELDS, [[flag, value]]).values) : correct(value);
  const roleOf = (col: number): Role | undefined =>
    (Object.keys(ROLES) as Role[]).find((role) => [columns?.[role]].flat().includes(col));
  return (
    <Dialog title={file.name} onClose={onClose}>
      <ArrayChoice names={names} name={name} onChange={(asked) => setReading({ asked, choices: {} })} />
      {preview && (
        <TablePreview
          preview={preview}
          headOf={(col) => (roleOf(col) ? <span className="badge">{roleOf(col)}</span> : col + 1)}
          isUsed={(col) => roleOf(col) !== undefined || columns?.value === undefined}
          onLine={(line) => correct(`@${line}`)}
        />
      )}
      {read && preview?.headings && <ColumnChoices found={read.found} onChoose={choose} />}
      {isCurrent && question && <QuestionNotice question={question} onAnswer={answer} />}
      {isCurrent && fault && <Notice tone="error">It cannot be read. {fault}</Notice>}
      <p className="hint" role="status">
        {series && `${counted(series.array.rows, 'sample')}. ${series.notes.join(' ')} `}
        {isCurrent ? 'Files never leave this machine.' : 'Reading…'}
      </p>
      <div className="button-row">
        <Button look="primary" disabled={!series} onClick={() => series && onSeries(series, reading)}>
          Find the spectrum
        </Button>
        {reading !== UNTOUCHED && (
          <Button look="quiet" onClick={() => setReading(UNTOUCHED)}>
            Undo my choices
          </Button>
        )}
        <Button look="quiet" onClick={onClose}>
          Cancel
        </Button>
      </div>
    </Dialog>
  );
}
