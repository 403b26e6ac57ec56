import { useEffect, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Button } from '../../controls/Button';
import { IconButton } from '../../controls/IconButton';
import { Popup } from '../../controls/Popup';
import { useDrawer } from '../../shell/ToolLayout';

const STOPS: readonly (readonly [target: string, text: string])[] = [
  [
    '.kernel-picker, .formula-input',
    'Pick a matrix. Each change starts a run, here in your browser. Try one now.',
  ],
  [
    '[data-figure="ladder"]',
    'Every block here has low rank, and each factor turns one cut into the next. Point at a block, or at a cell.',
  ],
  ['[data-accuracy]', 'Drag the error that you ask for. The factors grow and shrink to deliver it.'],
  [
    '[role="tablist"]',
    'Look closer: at one block, at the stored factors, at the inverse, or with data of your own.',
  ],
  ['.site-header a[href^="#/lessons"]', 'The lessons explain all this from the start, one idea at a time.'],
];

const takeFocus = (button: HTMLButtonElement | null): void => button?.focus({ preventScroll: true });

/** The controls that it points at stay live. */
export function Tour(): ReactNode {
  const [{ stop, target }, setPlace] = useState<{ stop: number; target?: Element | null }>({ stop: 0 });
  const goTo = (next: number): void =>
    setPlace({ stop: next, target: document.querySelector(STOPS[next][0]) });
  const end = (): void => setPlace({ stop: 0 });

  useEffect(() => {
    if (!target) return undefined;
    // On a phone the settings are in a drawer.
    useDrawer.setState(target.closest('aside') !== null);
    requestAnimationFrame(() => target.scrollIntoView({ block: 'nearest' }));
    target.toggleAttribute('data-toured', true);
    return () => target.removeAttribute('data-toured');
  }, [target]);

  const offer = <Button onClick={() => goTo(0)}>Take a short tour</Button>;
  if (target === undefined) return offer;
  const isLast = stop === STOPS.length - 1;
  const card = createPortal(
    <Popup
      anchor={target ?? document.body}
      placements={isLast ? ['bottom'] : ['right-start', 'bottom-end', 'top-end']}
      gap={14}
      onDismiss={end}
      staysOpen
      className="tour-card"
      role="dialog"
      aria-label="Tour"
    >
      <p aria-live="polite">{STOPS[stop][1]}</p>
      <div className="action-row">
        <Button look="primary" ref={takeFocus} onClick={isLast ? end : () => goTo(stop + 1)}>
          {isLast ? 'Done' : 'Next'}
        </Button>
        <span className="hint">
          {stop + 1} of {STOPS.length}
        </span>
        <IconButton icon="close" label="End the tour" onClick={end} />
      </div>
    </Popup>,
    document.body,
  );
  return (
    <>
      {offer}
      {card}
    </>
  );
}
