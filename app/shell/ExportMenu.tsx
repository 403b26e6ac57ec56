import type { ReactNode } from 'react';
import type { ToolTypes } from '../../src/core/tools/tool';
import { Menu } from '../controls/Menu';
import { useExperimentStore } from '../state/experiment-store';
import { exportItems } from '../state/export-items';
import { settingsFor, type ToolUse } from '../state/tool-use';
import { useOpenTool, useToolRuns } from '../state/useTool';

export interface ToolButtonProps<T extends ToolTypes> {
  readonly use: ToolUse<T>;
  readonly label?: string;
}

export function ExportMenu<T extends ToolTypes>({ use, label = 'Export' }: ToolButtonProps<T>): ReactNode {
  const { settings } = useExperimentStore();
  const open = useOpenTool(use);
  // An open menu follows the run.
  useToolRuns(
    use,
    ({ current }) => `${current?.id} ${current?.state} ${current && use.tool.hasPicture(current.report)}`,
  );
  return (
    <Menu
      label={label}
      className="button quiet"
      items={() => exportItems(open, settingsFor(use, settings.getState()))}
    >
      Export
    </Menu>
  );
}
