import type { ReactNode } from 'react';
import { Menu } from '../controls/Menu';
import { download } from '../plots/parts/download';
import { useDesk, useRuns } from '../state/desk';

export function ExportMenu(): ReactNode {
  const { ask } = useDesk();
  const experiment = useRuns(({ current }) =>
    current?.report.factorization ? current.experiment : undefined,
  );
  const saveFactors = async (): Promise<void> => {
    if (experiment)
      download('factors.npz', new Blob([(await ask(experiment, 'factors', {})) as Uint8Array<ArrayBuffer>]));
  };
  return (
    <Menu
      label="Export"
      className="button quiet"
      items={[{ label: 'Factors for NumPy (.npz)', disabled: !experiment, act: saveFactors }]}
    >
      Export
    </Menu>
  );
}
