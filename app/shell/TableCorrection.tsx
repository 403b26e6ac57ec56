import type { ReactNode } from 'react';
import {
  COLUMN_ROLES,
  type ColumnRole,
  nameOfPicks,
  type Pick,
  picksOf,
  rolesOf,
} from '../../src/core/formats/table/column-roles';
import type { Preview } from '../../src/core/formats/table/preview';
import { TablePreview } from './TablePreview';

const ROLE_NAMES: Record<ColumnRole, string> = {
  value: 'value',
  imaginary: 'imaginary part',
  x: 'coordinate 1',
  y: 'coordinate 2',
  z: 'coordinate 3',
  skip: 'label, or unused',
};

interface TableCorrectionProps {
  readonly preview: Preview;
  /** Once the columns are known. */
  readonly picks?: readonly Pick[];
  /** Hears of other columns, or of another @LINE. */
  readonly onCorrect: (change: string) => void;
}

/** A table as it was read for an array, with a way to say otherwise. */
export function TableCorrection({ preview, picks, onCorrect }: TableCorrectionProps): ReactNode {
  const { headings = [] } = preview;
  const roles = rolesOf(headings.length, picks ?? []);
  const setRole = (column: number, role: ColumnRole): void => {
    // A real part that is left out takes its imaginary part along, or that would join another column.
    const partner = role === 'skip' ? picks?.find(([value]) => value === column)?.[1] : undefined;
    const changed = picksOf(roles.with(partner ?? column, 'skip').with(column, role));
    if (changed.length > 0) onCorrect(nameOfPicks(headings, changed));
  };
  const headOf = (column: number): ReactNode =>
    picks ? (
      <select
        aria-label={`Column ${column + 1}`}
        value={roles[column]}
        onChange={({ target }) => setRole(column, target.value as ColumnRole)}
      >
        {COLUMN_ROLES.map((value) => (
          <option key={value} value={value}>
            {ROLE_NAMES[value]}
          </option>
        ))}
      </select>
    ) : (
      column + 1
    );
  return (
    <TablePreview
      preview={preview}
      headOf={headOf}
      isUsed={(column) => !picks || roles[column] !== 'skip'}
      onLine={(line) => onCorrect(`@${line}`)}
    />
  );
}
