import { use, useEffect, useLayoutEffect, useMemo, type ReactNode } from 'react';
import { WhenVisible, VisibleContext } from '../../plots/parts/WhenVisible';
import { Notice } from '../../shell/Notices';
import {
  ExperimentStoreContext,
  useExperimentStore,
  useSettings,
  useView,
} from '../../state/experiment-store';
import { formatRoute } from '../../state/route';
import { problemsOf, type ToolUse } from '../../state/tool-use';
import { useFollowing, useOpenTool, useToolRuns } from '../../state/useTool';
import { TRAIN, useIsFast, usePace } from '../train/useTrainer';
import { createStepState, StepStateContext, toolUseOn, useBusySteps } from './step-state';
import { useLighting } from './lighting';
import { PausedContext, PresentationContext, PrintingContext } from './modes';

/** Runs the step's tool whenever its settings change, but only near the window. */
function StepRun({ use: toolUse, paused }: { use: ToolUse; paused?: boolean }): ReactNode {
  const route = useSettings((present) => present);
  const isPrinting = use(PrintingContext) !== undefined;
  const isVisible = use(VisibleContext);
  const training = useOpenTool(TRAIN);
  usePace(useIsFast() || isPrinting);
  useFollowing(toolUse);
  const address = formatRoute({ ...route, view: {} });
  useLayoutEffect(() => {
    if (isPrinting) training.resume();
    else if (paused) training.pause();
  }, [training, paused, isPrinting, address, isVisible]);
  const isBusy = useToolRuns(toolUse, ({ current }) => current?.state === 'running');
  useEffect(() => {
    useBusySteps.setState((busy) => busy + Number(isBusy), true);
    return () => useBusySteps.setState((busy) => busy - Number(isBusy), true);
  }, [isBusy]);
  const failure = useToolRuns(toolUse, ({ current }) => current?.message);
  const problem = problemsOf(toolUse, route).join(' ') || failure;
  return (
    <>
      {problem && <Notice tone="error">{problem}</Notice>}
      <a className="to-playground" href={formatRoute(route)}>
        Open this in the playground
      </a>
    </>
  );
}

function Live({ paused, children }: { paused?: boolean; children: ReactNode }): ReactNode {
  const store = useExperimentStore();
  useEffect(() => () => store.close(), [store]);
  const toolUse = useSettings(toolUseOn);
  const problems = useSettings((route) => route.problems.join(' '));
  return (
    <>
      <PausedContext value={Boolean(paused)}>{children}</PausedContext>
      {toolUse ? (
        <StepRun use={toolUse} paused={paused} />
      ) : (
        problems && <Notice tone="error">{problems}</Notice>
      )}
    </>
  );
}

interface StepProps {
  /** Its number in links, for a step that was put between others. Those keep theirs, so that stored links hold. */
  readonly slide?: number;
  readonly title?: string;
  /** An address without its #/. A step with one has figures. */
  readonly link?: string;
  /** Training, or a race, waits for its button. */
  readonly paused?: boolean;
  readonly children: ReactNode;
}

/** The few words that stand in for a step's prose when it is presented. */
export function Slide({ children }: { children: ReactNode }): ReactNode {
  return use(PresentationContext) && <div className="slide-text">{children}</div>;
}

/** One idea, which is also one slide. */
export function Step({ title, link, paused, slide, children }: StepProps): ReactNode {
  // A figure that only lessons have names its lesson, so that an embedding of it can link back.
  const lesson = useView('lesson');
  const address = link?.startsWith('lessons?') ? `${link}&lesson=${lesson}` : link;
  const stepState = useMemo(() => (address ? createStepState(address) : undefined), [address]);
  const isPrinting = use(PrintingContext) !== undefined;
  const lighting = useLighting();
  const content = (
    <>
      {title && <h2>{title}</h2>}
      {children}
    </>
  );
  return (
    <section className="step" data-title={title ?? ''} data-slide={slide} {...lighting}>
      {stepState ? (
        <ExperimentStoreContext value={stepState.store}>
          <StepStateContext value={stepState}>
            <WhenVisible className="step-body" always={isPrinting}>
              <Live paused={paused}>{content}</Live>
            </WhenVisible>
          </StepStateContext>
        </ExperimentStoreContext>
      ) : (
        <div className="step-body">{content}</div>
      )}
    </section>
  );
}
