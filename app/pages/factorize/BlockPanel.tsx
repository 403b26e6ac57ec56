import { type ReactNode, use } from 'react';
import { dimensionOf } from '../../../src/core/kernels/catalogue';
import { Button } from '../../controls/Button';
import { FigureHostContext } from '../../plots/parts/host';
import { WhenVisible } from '../../plots/parts/WhenVisible';
import { onDemand } from '../../shell/on-demand';
import { useExperiment, useExperimentStore, useSettings } from '../../state/experiment-store';
import { Term } from '../../text/Term';
import { InspectorFigure } from './InspectorFigure';
import { MatrixFigure } from './MatrixFigure';

const CrossoverFigure = onDemand(async () => (await import('./PlaneFigures')).CrossoverFigure);
const PartitionFigures = onDemand(async () => (await import('./PlaneFigures')).PartitionFigures);
const RuleFigures = onDemand(async () => (await import('./RuleFigures')).RuleFigures);

export function BlockPanel(): ReactNode {
  const { changeView } = useExperimentStore();
  const dimension = useExperiment((experiment) => dimensionOf(experiment));
  const isMeasuring = useSettings(({ view }) => (view.rectangle ?? view.shift ?? view.columns) !== undefined);
  const { embedded } = use(FigureHostContext);
  return (
    <>
      <p>
        As a whole, <Term id="K" /> has full <Term id="rank">rank</Term>. A block has low rank because it
        holds only a few waves, once its own oscillation is divided out.
      </p>
      <WhenVisible className="pair">
        <MatrixFigure />
        <InspectorFigure />
      </WhenVisible>
      {dimension > 1 && (
        <WhenVisible className="pair">
          {dimension === 2 && <PartitionFigures />}
          <CrossoverFigure />
        </WhenVisible>
      )}
      {isMeasuring || embedded ? (
        <WhenVisible className="pair">
          <RuleFigures />
        </WhenVisible>
      ) : (
        <p className="onward">
          <Button onClick={() => changeView({ shift: 0 })}>Measure any rectangle</Button>
        </p>
      )}
    </>
  );
}
