import type { ReactNode } from 'react';
import { Button } from '../../controls/Button';
import { Notice } from '../../shell/Notices';
import { useExperimentStore, useView } from '../../state/experiment-store';

/** A stored link may hold the settings of a second run, which its author pinned beside the first. */
export function PinnedRunNotice(): ReactNode {
  const { changeView } = useExperimentStore();
  const pin = useView('pin');
  const dismiss = <Button onClick={() => changeView({ pin: undefined })}>Dismiss</Button>;
  return (
    pin && (
      <Notice tone="info" action={dismiss}>
        This link also holds a pinned run.{' '}
        <a href={`#/factorize?${pin}`} target="_blank" rel="noreferrer">
          Open it in a new tab
        </a>{' '}
        to compare the two.
      </Notice>
    )
  );
}
