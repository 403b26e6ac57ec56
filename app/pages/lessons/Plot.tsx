import { type ReactNode, use, useLayoutEffect, useRef } from 'react';
import { controlsIn, FigureHostContext, type FigureHost, hideControls } from '../../plots/parts/host';
import { Notice } from '../../shell/Notices';
import { useRuns, useSettings } from '../../state/experiment-store';
import { startEmbedding } from '../../state/embedding';
import { formatRoute } from '../../state/route';
import { publish, useStepState } from './step-state';
import { FIGURES } from './figures';
import { ExcerptContext, LessonContext, PresentationContext, PrintingContext, SlideContext } from './modes';
import { useFillingHeight } from './useFillingHeight';

interface PlotProps {
  /** Names of figures, with commas between them. Two stand side by side. */
  readonly show: string;
  /** The figures' own controls to keep. */
  readonly controls?: string;
  readonly title?: string;
  readonly caption?: string;
  readonly height?: number;
  /** On a slide it goes under the text, not beside it. */
  readonly wide?: boolean;
  /** Knobs. */
  readonly children?: ReactNode;
}

export function Plot({ show, controls = '', title, caption, height, wide, children }: PlotProps): ReactNode {
  const stepState = useStepState();
  // A figure tells its numbers when it is drawn, so it is drawn again for every change of the settings or the run.
  const address = useSettings(formatRoute);
  useRuns(({ finished }) => finished?.id);
  const frame = useRef<HTMLDivElement>(null);
  const knobs = useRef<HTMLDivElement>(null);
  const fillingHeight = useFillingHeight(frame);
  const magnification = use(PresentationContext)?.magnification;
  const shown = show.split(',');
  const place = { lesson: use(LessonContext), slide: use(SlideContext) };
  const isEmbedded = use(ExcerptContext) !== undefined;
  const { showsControl: isWanted = () => true } = use(FigureHostContext);
  useLayoutEffect(() => hideControls(knobs.current, isWanted));
  const host: FigureHost = {
    shown,
    title,
    height: fillingHeight ?? height,
    magnification,
    // With no prose around it, the figure needs a caption of some kind.
    caption: isEmbedded && !caption ? undefined : false,
    isOnPaper: use(PrintingContext) !== undefined,
    showsControl: (name) => controls.split(',').includes(name) && isWanted(name),
    onEmbed: isEmbedded
      ? undefined
      : (figure) =>
          startEmbedding(stepState.store, { ...figure, controls: controlsIn(frame.current) }, place),
    onReadings: (figure, readings) => publish(stepState, figure, readings),
  };
  const unknown = shown.find((id) => !Object.hasOwn(FIGURES, id));
  if (unknown)
    return (
      <Notice tone="error">
        There is no figure {unknown}. There are {Object.keys(FIGURES).join(', ')}.
      </Notice>
    );

  return (
    <div ref={frame} className="lesson-plot" data-address={address} data-wide={wide}>
      <div className="plot-content">
        <div className={shown.length > 1 ? 'pair' : undefined}>
          <FigureHostContext value={host}>
            {[...new Set(shown.flatMap((id) => FIGURES[id] ?? []))].map((Figures, k) => (
              <Figures key={k} />
            ))}
          </FigureHostContext>
        </div>
        {children && (
          <div ref={knobs} className="figure-controls">
            {children}
          </div>
        )}
        {caption && <p className="hint">{caption}</p>}
      </div>
    </div>
  );
}
