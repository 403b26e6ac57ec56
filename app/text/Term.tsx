import { type CSSProperties, type ReactNode, useEffect, useId, useState } from 'react';
import { createPortal } from 'react-dom';
import { clamp } from '../plots/parts/geometry';
import { type Definition, GLOSSARY, type TermId } from './glossary';
import { Tex } from './Tex';

const WIDTH = 300;
const MARGIN = 12;
const ROOM_ABOVE = 170;

function placeNear(term: Element): CSSProperties {
  const { left, right, top, bottom } = term.getBoundingClientRect();
  return {
    left: clamp((left + right - WIDTH) / 2, MARGIN, innerWidth - WIDTH - MARGIN),
    width: WIDTH,
    ...(top > ROOM_ABOVE ? { bottom: innerHeight - top + 4 } : { top: bottom + 4 }),
  };
}

/** Text that explains itself on hover, focus or tap. Escape, or scrolling, puts the explanation away. */
export function Explained({ meaning, children }: { meaning: string; children: ReactNode }): ReactNode {
  const id = useId();
  const [place, setPlace] = useState<CSSProperties>();
  const show = ({ currentTarget }: { currentTarget: Element }): void => setPlace(placeNear(currentTarget));
  const hide = (): void => setPlace(undefined);
  useEffect(() => {
    if (!place) return undefined;
    const listening = new AbortController();
    addEventListener('keydown', ({ key }) => key === 'Escape' && setPlace(undefined), listening);
    for (const type of ['wheel', 'touchmove'])
      addEventListener(type, () => setPlace(undefined), { passive: true, signal: listening.signal });
    return () => listening.abort();
  }, [place]);
  return (
    <span
      className="term"
      tabIndex={0}
      aria-describedby={place && id}
      onPointerEnter={show}
      onFocus={show}
      onClick={show}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && hide()}
      onBlur={hide}
    >
      {children}
      {place &&
        createPortal(
          <span id={id} role="tooltip" className="definition" style={place}>
            {meaning}
          </span>,
          document.body,
        )}
    </span>
  );
}

export function Term({ id, children }: { id: TermId; children?: ReactNode }): ReactNode {
  const { tex, meaning }: Definition = GLOSSARY[id];
  return <Explained meaning={meaning}>{children ?? <Tex>{tex ?? id}</Tex>}</Explained>;
}
