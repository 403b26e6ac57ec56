import type { ReactNode } from 'react';
import { definitionOf } from '../../../src/core/kernels/catalogue';
import { formatSeconds } from '../../../src/core/units';
import { Button } from '../../controls/Button';
import { useExperimentStore, usePageExperiment } from '../../state/experiment-store';
import { expectedSeconds } from '../../state/experiment-use';

/** It asks for the rest of the run. If that is a long one, the page says how long, and waits. */
export function InvertButton({ children }: { children: string }): ReactNode {
  const { changeExperiment } = useExperimentStore();
  return <Button onClick={() => changeExperiment({ until: 'spectra' })}>{children}</Button>;
}

/** In place of the inverse's figures, where the run stopped at the factors. */
export function InversionOffer(): ReactNode {
  const experiment = usePageExperiment();
  const seconds = expectedSeconds({ ...experiment, until: 'spectra' });
  return (
    <div className="action-row">
      <InvertButton>Invert and solve too</InvertButton>
      <p className="hint">
        It takes about {formatSeconds(Number(seconds.toPrecision(1)))}.{' '}
        {definitionOf(experiment).singular === true &&
          'This K is nearly singular, so the data may not determine the solution.'}
      </p>
    </div>
  );
}
