import { use, useEffect, useLayoutEffect, useMemo, type ReactNode } from 'react';
import { WhenVisible, VisibleContext } from '../../plots/parts/WhenVisible';
import { Notice } from '../../shell/Notices';
import { ExperimentStoreContext, useRuns, useSettings, useView } from '../../state/experiment-store';
import { experimentFor, formatRoute, RUN_PAGES } from '../../state/route';
import { useIsFast } from '../train/PlayControls';
import { useTrainer } from '../train/useTrainer';
import {
  StepStateContext,
  createStepState,
  TrainerContext,
  useStepState,
  useBusySteps,
  type StepState,
} from './step-state';
import { useLighting } from './lighting';
import { PausedContext, PresentationContext, PrintingContext } from './modes';

/** Runs the store's settings whenever they change, but only near the window. */
function useRunWhileVisible({ store: { settings, startRun, stopRun, runs } }: StepState): void {
  const isVisible = use(VisibleContext);
  useLayoutEffect(() => {
    if (!isVisible) return undefined;
    const follow = (): void => {
      const { page, experiment, problems } = settings.getState();
      const wanted = experimentFor(page, experiment);
      const { current } = runs.getState();
      const isHeld =
        current?.state !== 'stopped' && JSON.stringify(current?.experiment) === JSON.stringify(wanted);
      if (RUN_PAGES.includes(page) && problems.length === 0 && !isHeld) startRun(wanted);
    };
    follow();
    const unsubscribe = [
      settings.subscribe(follow),
      runs.subscribe(({ current }) => current?.state === 'stopped' && follow()),
    ];
    return () => {
      unsubscribe.forEach((stop) => stop());
      if (runs.getState().current?.state === 'running') stopRun();
    };
  }, [isVisible, settings, startRun, stopRun, runs]);
}

function Live({ paused, children }: { paused?: boolean; children: ReactNode }): ReactNode {
  const route = useSettings((settings) => settings);
  const failure = useRuns(({ current }) => current?.message);
  const isPrinting = use(PrintingContext) !== undefined;
  const isVisible = use(VisibleContext);
  const trainer = useTrainer(
    route.page === 'train' ? route.training : undefined,
    useIsFast() || isPrinting,
    !paused || isPrinting,
  );
  useRunWhileVisible(useStepState());
  const isBusy =
    useRuns(({ current }) => current?.state === 'running') ||
    (route.page === 'train' && trainer.isPlaying && isVisible);
  useEffect(() => {
    useBusySteps.setState((busy) => busy + Number(isBusy), true);
    return () => useBusySteps.setState((busy) => busy - Number(isBusy), true);
  }, [isBusy]);
  const problem = route.problems.join(' ') || (failure ?? trainer.error);
  return (
    <TrainerContext value={trainer}>
      <PausedContext value={Boolean(paused)}>{children}</PausedContext>
      {problem && <Notice tone="error">{problem}</Notice>}
      {route.page !== 'lessons' && (
        <a className="to-playground" href={formatRoute(route)}>
          Open this in the playground
        </a>
      )}
    </TrainerContext>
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
