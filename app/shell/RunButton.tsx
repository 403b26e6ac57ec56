import type { ReactNode } from 'react';
import type { ToolTypes } from '../../src/core/tools/tool';
import { formatBytes } from '../../src/core/units';
import { Button } from '../controls/Button';
import { useExperimentStore, useRunRoute } from '../state/experiment-store';
import { candidatesFor } from '../state/tool-use';
import { useFollowing, useOpenTool, useToolRuns } from '../state/useTool';
import { ExportMenu, type ToolButtonProps } from './ExportMenu';
import { RunNotices } from './RunNotices';
import { roughly, statusOf } from './run-status';

/** Run or Stop, and Pause for work that can. */
function RunButtons<T extends ToolTypes>({ use, label = 'Run' }: ToolButtonProps<T>): ReactNode {
  const store = useExperimentStore();
  const open = useOpenTool(use);
  const state = useToolRuns(use, ({ current }) => current?.state);
  const canPause = useToolRuns(use, ({ current }) => current?.canPause);
  const isUnderWay = state === 'running' || state === 'paused';
  return (
    <>
      <Button
        look={isUnderWay ? 'plain' : 'primary'}
        onClick={() => (isUnderWay ? open.stop() : store.runNow(use))}
      >
        {isUnderWay ? 'Stop' : label}
      </Button>
      {isUnderWay && canPause && (
        <Button onClick={() => (state === 'paused' ? open.resume() : open.pause())}>
          {state === 'paused' ? 'Resume' : 'Pause'}
        </Button>
      )}
    </>
  );
}

function CostHint<T extends ToolTypes>({ use }: ToolButtonProps<T>): ReactNode {
  const open = useOpenTool(use);
  const settings = candidatesFor(use, useRunRoute()).at(0);
  const cost = settings && use.tool.cost(settings, []);
  const seconds = cost && open.engine.secondsFor(cost, settings.threads);
  return (
    cost &&
    seconds && (
      <span data-expected-seconds={seconds}>
        Needs about {formatBytes(Number(cost.bytes.toPrecision(2)))} and {roughly(seconds)}
      </span>
    )
  );
}

/** At the foot of a page's settings. */
export function RunButton<T extends ToolTypes>({ use }: ToolButtonProps<T>): ReactNode {
  const isPausable = useToolRuns(use, ({ current }) => current?.canPause && current.seconds === undefined);
  return (
    <div className="action-row run-row">
      <RunButtons use={use} />
      <p className="hint">{!isPausable && <CostHint use={use} />}</p>
    </div>
  );
}

/** All that a chapter needs to run a tool of its own. `note` stands beside the cost. */
export function ChapterRun<T extends ToolTypes>({
  use,
  label,
  name,
  note,
}: ToolButtonProps<T> & { name: string; note?: string }): ReactNode {
  useFollowing(use);
  const open = useOpenTool(use);
  const status = useToolRuns(
    use,
    ({ current }) => current && current.state !== 'waiting' && statusOf(open, current),
  );
  return (
    <>
      <div className="figure-controls" role="group" aria-label={name}>
        <RunButtons use={use} label={label} />
        <ExportMenu use={use} label={`Export ${name}`} />
        <p className="hint" role="status">
          {status || (
            <>
              <CostHint use={use} />. {note}
            </>
          )}
        </p>
      </div>
      <RunNotices use={use} isAside />
    </>
  );
}
