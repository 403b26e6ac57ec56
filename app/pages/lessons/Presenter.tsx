import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { IconButton } from '../../controls/IconButton';
import { clamp } from '../../plots/parts/geometry';
import { useExperimentStore, useView } from '../../state/experiment-store';

const SLIDE_KEYS: Record<string, number | undefined> = {
  ArrowRight: 1,
  PageDown: 1,
  ArrowLeft: -1,
  PageUp: -1,
};

export function Presenter(): ReactNode {
  const slide = useView('slide');
  return slide && <Slides slide={slide} />;
}

/** One step at a time. The others are hidden, and so draw nothing. */
function Slides({ slide }: { slide: number }): ReactNode {
  const bar = useRef<HTMLElement>(null);
  const { changeView } = useExperimentStore();
  const [steps, setSteps] = useState(slide);
  const shown = Math.min(slide, steps);
  const move = (by: number): void => changeView({ slide: clamp(shown + by, 1, steps) });

  useLayoutEffect(() => {
    const all = [...(bar.current?.parentElement?.querySelectorAll('.step') ?? [])];
    setSteps(all.length);
    all.forEach((step, k) => step.toggleAttribute('hidden', k + 1 !== shown));
    return () => all.forEach((step) => step.removeAttribute('hidden'));
  }, [shown]);

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    // A slider or a plot that has the focus needs the arrows itself. Page Up and Down always work.
    const isTaken =
      event.defaultPrevented ||
      (event.key.startsWith('Arrow') &&
        event.target instanceof Element &&
        event.target.matches('input, select'));
    if (document.querySelector('dialog, .expanded') || isTaken) return;
    if (event.key === 'Escape') changeView({ slide: undefined });
    const by = SLIDE_KEYS[event.key];
    if (by === undefined) return;
    event.preventDefault();
    move(by);
  });
  useEffect(() => {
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
      {shown} / {steps}
      <IconButton icon="forward" label="Next slide" onClick={() => move(1)} />
      <IconButton
        icon="close"
        label="End the presentation"
        onClick={() => changeView({ slide: undefined })}
      />
    </nav>
  );
}
