import { type ReactNode, useId } from 'react';
import { cycleText, frequencyUnit, noPeakText } from '../../../src/core/series/words';
import { scientific } from '../../text/numbers';
import { Term } from '../../text/Term';
import { falseAlarmText, type Shown } from './shown';

export function PeakTable({ shown }: { shown: Shown }): ReactNode {
  const { found, stale, unit, chosen, onChoose } = shown;
  const name = useId();
  const span = found?.span ?? 1;
  const hasAliases = found?.peaks.some(({ aliases }) => aliases);
  return (
    <div className="figure" data-stale={stale}>
      <div className="figure-head">
        <h3>The peaks</h3>
      </div>
      {found?.peaks.length === 0 ? (
        <p>{noPeakText(found)}</p>
      ) : (
        <>
          <div className="table-scroll" tabIndex={0} role="group" aria-label="The peaks">
            <table data-table="peaks">
              <thead>
                <tr>
                  <th scope="col">Period{unit && `, ${unit}s`}</th>
                  <th scope="col">Frequency</th>
                  <th scope="col">Amplitude</th>
                  <th scope="col">Phase</th>
                  <th scope="col">
                    <Term id="false-alarm">False alarm</Term>
                  </th>
                  {hasAliases && (
                    <th scope="col">
                      <Term id="alias">Aliases</Term>
                    </th>
                  )}
                </tr>
              </thead>
              <tbody>
                {found?.peaks.map((peak) => (
                  <tr key={peak.frequency} data-frequency={peak.frequency} data-amplitude={peak.amplitude}>
                    <th scope="row">
                      <label>
                        <input
                          type="radio"
                          name={name}
                          checked={peak === chosen}
                          onChange={() => onChoose(peak)}
                        />{' '}
                        {cycleText(peak.period, peak.frequency * span)}
                      </label>
                    </th>
                    <td>{cycleText(peak.frequency, peak.frequency * span)}</td>
                    <td>{scientific(peak.amplitude, 3)}</td>
                    <td>{peak.phase.toFixed(2).replace('-', '−')}</td>
                    <td>{falseAlarmText(peak)}</td>
                    {hasAliases && (
                      <td>{peak.aliases?.map((alias) => cycleText(alias, alias * span)).join(', ')}</td>
                    )}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
          <p className="hint">
            Choose a period to fold the series at it. Frequencies are in {frequencyUnit(shown)}, and phases
            are those of cosines at the first sample, in radians.
          </p>
        </>
      )}
    </div>
  );
}
