import { type ReactNode, useMemo } from 'react';
import { METHOD_IDS, METHODS } from '../../../src/core/methods/registry';
import { methodsFor, whyUnsuitable } from '../../../src/core/methods/suitability';
import { settingText } from '../../../src/core/settings/fields';
import { impliedSize } from '../../../src/core/settings/source';
import { comparisonOf } from '../../../src/core/studies/comparison';
import { Segmented } from '../../controls/Choice';
import { StudyButton } from '../../controls/StudyButton';
import { ChartFigure } from '../../plots/ChartFigure';
import { useStartIfEmbedded } from '../../state/embedding';
import { useExperimentStore, useSettings, useView } from '../../state/experiment-store';
import { startStudy, useStudies } from '../../state/studies';
import { COMPARISON_CHARTS, comparisonChart, resultsOf } from './comparison-charts';

export function Comparison(): ReactNode {
  const { changeView } = useExperimentStore();
  const experiment = useSettings((settings) => settings.experiment);
  const hasFiles = impliedSize(experiment) !== undefined;
  const asked = useView('compare') ?? 'n';
  const varied = hasFiles ? 'tol' : asked;
  const entries = useMemo(() => comparisonOf(experiment, varied), [experiment, varied]);
  const name = JSON.stringify(entries);
  const studyRuns = useStudies(({ results }) => results[name]) ?? [];
  useStartIfEmbedded(/^compare-/, () => startStudy(name, entries));
  const results = resultsOf(entries, studyRuns);
  const unsuitable = METHOD_IDS.flatMap((method) => whyUnsuitable(method, experiment) ?? []);
  const mishaps = studyRuns.flatMap((studyRun, k) =>
    studyRun?.message
      ? [`${entries[k].method} at ${varied} = ${settingText(entries[k].at)}: ${studyRun.message}`]
      : [],
  );
  return (
    <>
      <div className="figure-controls">
        <Segmented
          label="What to vary"
          value={varied}
          options={[
            { value: 'n', label: 'Over size', disabled: hasFiles },
            { value: 'tol', label: 'Over tolerance' },
          ]}
          onChange={(compare) => changeView({ compare })}
        />
        <StudyButton name={name} requests={entries}>
          Compare
        </StudyButton>
      </div>
      {results.length > 0 && (
        <div className="pair">
          {Object.entries(COMPARISON_CHARTS).map(([id, { title, caption, ...spec }]) => (
            <ChartFigure
              key={id}
              id={`compare-${id}`}
              title={title}
              caption={caption}
              chart={comparisonChart(spec, results, entries, varied)}
            />
          ))}
          <div className="notes">
            <h3>The methods</h3>
            {methodsFor(experiment).map((method) => (
              <p key={method}>
                <b>{method}.</b> {METHODS[method].description}
              </p>
            ))}
            {[...unsuitable, ...mishaps].map((note) => (
              <p key={note}>{note}</p>
            ))}
            <p>A curve ends where one run would take more than about 25 s on one core.</p>
          </div>
        </div>
      )}
    </>
  );
}
