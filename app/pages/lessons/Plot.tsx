import { type ReactNode, use, useRef } from 'react';
import { FigureHostContext, type FigureHost } from '../../plots/parts/host';
import { Notice } from '../../shell/Notices';
import { useRuns, useSettings } from '../../state/experiment-store';
import { embedderOf } from '../../state/embedding';
import { formatRoute } from '../../state/route';
import { publish, useStepState } from './step-state';
import { FIGURES } from './figures';
import { PresentationContext } from './modes';
import { useSlideHeight } from './useSlideHeight';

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
  const slideHeight = useSlideHeight(frame);
  const magnification = use(PresentationContext)?.magnification;
  const shown = show.split(',');
  const showsControl = (name: string): boolean => controls.split(',').includes(name);
  const host: FigureHost = {
    shown,
    title,
    height: slideHeight ?? height,
    magnification,
    caption: false,
    showsControl,
    onEmbed: embedderOf(stepState.store, showsControl),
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
        {children && <div className="figure-controls">{children}</div>}
        {caption && <p className="hint">{caption}</p>}
      </div>
    </div>
  );
}
