import { type ReactNode, useId } from 'react';
import type { Peak } from '../../../src/core/series/peaks';
import { cycleText, frequencyUnit, noPeakText } from '../../../src/core/series/words';
import { scientific } from '../../../src/core/units';
import { type Column, DataTable } from '../../plots/parts/DataTable';
import { Term } from '../../text/Term';
import { falseAlarmText, type Shown } from './shown';

export function PeakTable({ shown }: { shown: Shown }): ReactNode {
  const { found, stale, unit, chosen, onChoose } = shown;
  const name = useId();
  const span = found?.span ?? 1;
  const frequencyText = (frequency: number): string => cycleText(frequency, frequency * span);
  const columns: Column<Peak>[] = [
    {
      heading: unit ? `Period, ${unit}s` : 'Period',
      cell: (peak) => (
        <label>
          <input type="radio" name={name} checked={peak === chosen} onChange={() => onChoose(peak)} />{' '}
          {cycleText(peak.period, peak.frequency * span)}
        </label>
      ),
    },
    { heading: 'Frequency', cell: ({ frequency }) => frequencyText(frequency) },
    { heading: 'Amplitude', cell: ({ amplitude }) => scientific(amplitude, 3) },
    { heading: 'Phase', cell: ({ phase }) => phase.toFixed(2).replace('-', '−') },
    { heading: <Term id="false-alarm">False alarm</Term>, cell: falseAlarmText },
  ];
  const aliasColumn: Column<Peak> = {
    heading: <Term id="alias">Aliases</Term>,
    cell: ({ aliases }) => aliases?.map(frequencyText).join(', ') ?? '—',
  };
  return (
    <div className="figure" data-stale={stale}>
      <div className="figure-head">
        <h3>The peaks</h3>
      </div>
      {found?.peaks.length === 0 ? (
        <p>{noPeakText(found)}</p>
      ) : (
        <>
          <DataTable
            id="peaks"
            label="The peaks"
            columns={found?.peaks.some(({ aliases }) => aliases) ? [...columns, aliasColumn] : columns}
            rows={found?.peaks ?? []}
            rowAttributes={(peak) => ({ 'data-frequency': peak.frequency, 'data-amplitude': peak.amplitude })}
          />
          <p className="hint">
            Choose a period to fold the series at it. Frequencies are in {frequencyUnit(shown)}, and phases
            are those of cosines at the first sample, in radians.
          </p>
        </>
      )}
    </div>
  );
}
