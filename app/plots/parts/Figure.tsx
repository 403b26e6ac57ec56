import { type ReactNode, use, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Rows } from '../../../src/core/formats/csv';
import { IconButton } from '../../controls/IconButton';
import { AwakeContext, WhileAwake } from './Awake';
import { asPng, asSvg } from './download';
import { csvBlob, DownloadMenu } from './DownloadMenu';
import { clamp, type Size } from './geometry';

export interface FigureProps {
  /** Names the downloads, and marks the figure for tests. */
  readonly id: string;
  readonly title: string;
  /** One sentence on what to look for. */
  readonly caption: ReactNode;
  readonly height?: number | ((width: number) => number);
  readonly controls?: ReactNode;
  /** The plot's numbers, for the CSV download. */
  readonly data: () => Rows;
  /** The picture is an earlier run's. */
  readonly stale?: boolean;
  /** Shown when there is nothing to draw. */
  readonly placeholder?: string;
  readonly className?: string;
  /** Hears the size that the plot is given. It must be a stable function. */
  readonly onResize?: (size: Size) => void;
  /** Draws one SVG of the given size. */
  readonly children: ((size: Size) => ReactNode) | false | undefined;
}

const usualHeight = (width: number): number => clamp(0.62 * width, 250, 400);

function useSize(): [React.RefObject<HTMLDivElement | null>, Size] {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}

/** The frame of every plot: title, controls and caption, with expansion to the whole window and downloads. */
export function Figure({
  id,
  title,
  caption,
  height = usualHeight,
  controls,
  data,
  stale,
  placeholder,
  className,
  onResize,
  children,
}: FigureProps): ReactNode {
  const figure = useRef<HTMLElement>(null);
  const [stage, size] = useSize();
  const isAwake = use(AwakeContext);
  const [expanded, setExpanded] = useState(false);
  useEffect(() => {
    if (!expanded) return undefined;
    const onKey = ({ key }: KeyboardEvent): void => setExpanded(key !== 'Escape');
    // Focus that leaves would be hidden behind the figure.
    const onFocus = ({ target }: FocusEvent): void =>
      setExpanded(figure.current?.contains(target as Node) ?? false);
    addEventListener('keydown', onKey);
    addEventListener('focusin', onFocus);
    return () => {
      removeEventListener('keydown', onKey);
      removeEventListener('focusin', onFocus);
    };
  }, [expanded]);

  const plot = (): SVGSVGElement => stage.current?.querySelector('svg') as SVGSVGElement;
  const plotHeight = expanded
    ? size.height
    : Math.round(typeof height === 'number' ? height : height(size.width));
  useEffect(() => onResize?.({ width: size.width, height: plotHeight }), [onResize, size.width, plotHeight]);
  return (
    <figure
      ref={figure}
      className={['figure', className, expanded && 'expanded'].filter(Boolean).join(' ')}
      data-figure={id}
      data-stale={stale ?? false}
    >
      <div className="figure-head">
        <h3>{title}</h3>
        {stale && <span className="badge">earlier run</span>}
        {children && (
          <DownloadMenu
            name={id}
            title={title}
            downloads={{ svg: () => asSvg(plot()), png: () => asPng(plot()), csv: () => csvBlob(data()) }}
          />
        )}
        <IconButton
          icon={expanded ? 'close' : 'expand'}
          label={`${expanded ? 'Close' : 'Expand'} ${title}`}
          onClick={() => setExpanded(!expanded)}
        />
      </div>
      <div ref={stage} className="figure-stage" style={expanded ? undefined : { height: plotHeight }}>
        {children ? (
          size.width > 0 && (
            <WhileAwake isAwake={isAwake} draw={() => children({ width: size.width, height: plotHeight })} />
          )
        ) : (
          <p className="placeholder">{placeholder ?? 'Appears when a run gets this far.'}</p>
        )}
      </div>
      {controls && <div className="figure-controls">{controls}</div>}
      <figcaption>{caption}</figcaption>
    </figure>
  );
}
