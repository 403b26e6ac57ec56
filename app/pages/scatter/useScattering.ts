// How the page, and a lesson, use the tool.
import { BLANK } from '../../../src/core/scattering/settings';
import { type ScatterTypes, tool } from '../../../src/core/tools/scatter/tool';
import type { ToolUse } from '../../state/tool-use';
import { type UsedTool, useTool } from '../../state/useTool';

export const SCATTER: ToolUse<ScatterTypes> = {
  tool,
  settingsFor: (given) => ({ ...given, show: given.show ?? 'total' }),
  candidates: (settings) => (settings.curve === BLANK ? [] : [settings]),
};

export type Scattering = UsedTool<ScatterTypes>;

/** A picture is dimmed only when no newer one is on its way, so that a drag does not flicker. */
export function useScattering(): Scattering {
  const used = useTool(SCATTER);
  const found = used.settings.curve === BLANK ? undefined : used.found;
  return { ...used, found, stale: used.stale && found !== undefined && used.run?.state !== 'running' };
}
