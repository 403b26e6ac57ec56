import { createContext, memo, use, useCallback, useEffect, useRef, useState, type ReactNode } from 'react';
import { FigureHostContext } from './host';

/** False while a figure is off screen, when it neither draws nor asks the workers anything. */
export const AwakeContext = createContext(true);

/** Wakes the figures around it for good, wherever they are. */
export const WakeContext = createContext<() => void>(() => undefined);

/** True during a drag, when only what is in the window is worth drawing. */
export const HurriedContext = createContext(false);

/** Figures wake this far outside the window, so that they are drawn by the time they scroll in. */
const MARGIN = '200px';

/** `always` is for printing. */
export function Awake({
  className,
  always,
  children,
}: {
  className?: string;
  always?: boolean;
  children: ReactNode;
}): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [isNear, setIsNear] = useState(false);
  const [isWoken, setIsWoken] = useState(false);
  const wake = useCallback(() => setIsWoken(true), []);
  const [{ embedded }, isHurried] = [use(FigureHostContext), use(HurriedContext)];
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setIsNear(entries[entries.length - 1].isIntersecting),
      { rootMargin: isHurried ? '0px' : MARGIN },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [isHurried]);
  return (
    <div ref={element} className={className} data-figures>
      <WakeContext value={wake}>
        <AwakeContext value={embedded ? isWoken : isNear || Boolean(always)}>{children}</AwakeContext>
      </WakeContext>
    </div>
  );
}

/** Keeps what it last drew while it is asleep. */
export const WhileAwake = memo(
  function WhileAwake({ isAwake, draw }: { isAwake: boolean; draw: () => ReactNode }): ReactNode {
    return isAwake && draw();
  },
  (_, { isAwake }) => !isAwake,
);
