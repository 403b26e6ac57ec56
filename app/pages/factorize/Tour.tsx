import { useEffect, useEffectEvent, useState, type CSSProperties, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { IconButton } from '../../controls/IconButton';
import { clamp } from '../../plots/parts/geometry';
import { useDrawer } from '../../shell/ToolLayout';

const STOPS: readonly (readonly [target: string, text: string])[] = [
  [
    '.kernel-picker, .formula-input',
    'Pick a matrix. Each change starts a run, here in your browser. Try one now.',
  ],
  [
    '[data-figure="factors"]',
    'The dense matrix on the left is close to this product of sparse ones. Press play to watch them being built.',
  ],
  ['[data-accuracy]', 'Drag the error that you ask for. The factors grow and shrink to deliver it.'],
  [
    '[data-figure="matrix"]',
    'This is why it works: every block here has low rank. Point at one, and move the level.',
  ],
  ['.site-header a[href^="#/lessons"]', 'The lessons explain all this from the start, one idea at a time.'],
];

const CARD_WIDTH = 290;
const CARD_HEIGHT = 150;
const GAP = 14;

/** Beside its target if there is room, and otherwise below it or at the foot of the window. */
function placeBeside(target: Element): CSSProperties {
  const { right, top, bottom } = target.getBoundingClientRect();
  const [x, y] =
    right + GAP + CARD_WIDTH < innerWidth && bottom - top > 60
      ? [right + GAP, top]
      : [right - CARD_WIDTH, bottom + GAP];
  return {
    width: CARD_WIDTH,
    left: clamp(x, GAP, innerWidth - CARD_WIDTH - GAP),
    top: clamp(y, 60, innerHeight - CARD_HEIGHT),
  };
}

const takeFocus = (button: HTMLButtonElement | null): void => button?.focus({ preventScroll: true });

/** The controls that it points at stay live. */
export function Tour(): ReactNode {
  const [stop, setStop] = useState<number>();
  const [place, setPlace] = useState<CSSProperties>();
  const end = (): void => setStop(undefined);
  const endByKey = useEffectEvent(({ key }: KeyboardEvent) => key === 'Escape' && end());

  useEffect(() => {
    const target = typeof stop === 'number' && document.querySelector(STOPS[stop][0]);
    if (!target) return undefined;
    // On a phone the settings are in a drawer.
    useDrawer.setState(target.closest('aside') !== null);
    requestAnimationFrame(() => target.scrollIntoView({ block: 'nearest' }));
    target.toggleAttribute('data-toured', true);
    const follow = (): void => setPlace(placeBeside(target));
    const listening = new AbortController();
    const frame = requestAnimationFrame(follow);
    for (const type of ['scroll', 'resize'])
      addEventListener(type, follow, { capture: true, signal: listening.signal });
    addEventListener('keydown', endByKey, listening);
    return () => {
      listening.abort();
      cancelAnimationFrame(frame);
      target.removeAttribute('data-toured');
    };
  }, [stop]);

  const offer = (
    <button type="button" className="button" onClick={() => setStop(0)}>
      Take a short tour
    </button>
  );
  if (stop === undefined) return offer;
  const isLast = stop === STOPS.length - 1;
  const card = createPortal(
    <div className="tour-card" role="dialog" aria-label="Tour" style={place}>
      <p aria-live="polite">{STOPS[stop][1]}</p>
      <div className="action-row">
        <button
          type="button"
          className="button primary"
          ref={takeFocus}
          onClick={isLast ? end : () => setStop(stop + 1)}
        >
          {isLast ? 'Done' : 'Next'}
        </button>
        <span className="hint">
          {stop + 1} of {STOPS.length}
        </span>
        <IconButton icon="close" label="End the tour" onClick={end} />
      </div>
    </div>,
    document.body,
  );
  return (
    <>
      {offer}
      {card}
    </>
  );
}
