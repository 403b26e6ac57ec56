import { use, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { IconButton } from '../../controls/IconButton';
import { type Presentation, PresentationContext } from './modes';

const SLIDE_KEYS: Record<string, number | undefined> = {
  ArrowRight: 1,
  PageDown: 1,
  ArrowLeft: -1,
  PageUp: -1,
};

export function Presenter(): ReactNode {
  const presentation = use(PresentationContext);
  return presentation && <Slides {...presentation} />;
}

/** One step at a time. The others are hidden, and so draw nothing. */
function Slides({ step, position, move: turn, end }: Presentation): ReactNode {
  const bar = useRef<HTMLElement>(null);
  const [{ shown, numbers }, setPlace] = useState({ shown: 1, numbers: [1] });
  // A figure with steps of its own goes through those first.
  const move = (by: number): void => {
    const stage = bar.current?.parentElement?.querySelector('.step:not([hidden]) .stages > [aria-current]');
    const next = by > 0 ? stage?.nextElementSibling : stage?.previousElementSibling;
    if (next instanceof HTMLElement) next.click();
    else turn(by, numbers[shown - 1 + by]);
  };

  useLayoutEffect(() => {
    const all = [...(bar.current?.parentElement?.querySelectorAll<HTMLElement>('.step') ?? [])];
    let counted = 0;
    const numbered = all.map(({ dataset }) => (dataset.slide ? Number(dataset.slide) : ++counted));
    const found =
      typeof step === 'number'
        ? numbered.indexOf(step)
        : all.findIndex(({ dataset }) => dataset.title === step);
    const index = found < 0 ? all.length - 1 : found;
    setPlace({ shown: index + 1, numbers: numbered });
    all.forEach((one, k) => one.toggleAttribute('hidden', k !== index));
    return () => all.forEach((one) => one.removeAttribute('hidden'));
  }, [step]);

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    // A slider or a plot that has the focus needs the arrows itself. Page Up and Down always work.
    const isTaken =
      event.defaultPrevented ||
      (event.key.startsWith('Arrow') &&
        event.target instanceof Element &&
        event.target.matches('input, select'));
    if (document.querySelector('dialog, .expanded') || isTaken) return;
    if (event.key === 'Escape') end();
    const by = SLIDE_KEYS[event.key];
    if (by === undefined) return;
    event.preventDefault();
    move(by);
  });
  useLayoutEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  useLayoutEffect(() => {
    document.body.classList.add('is-presenting');
    return () => document.body.classList.remove('is-presenting');
  }, []);

  return (
    <nav ref={bar} className="presenter" aria-label="Slides">
      <IconButton icon="back" label="Previous slide" onClick={() => move(-1)} />
      {position(shown, numbers.length)}
      <IconButton icon="forward" label="Next slide" onClick={() => move(1)} />
      <IconButton icon="close" label="End the presentation" onClick={end} />
    </nav>
  );
}
