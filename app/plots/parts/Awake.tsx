import { createContext, memo, useEffect, useRef, useState, type ReactNode } from 'react';

/** False while a figure is off screen, when it neither draws nor asks the workers anything. */
export const AwakeContext = createContext(true);

/** Figures wake this far outside the window, so that they are drawn by the time they scroll in. */
const MARGIN = '200px';

export function Awake({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [isNear, setIsNear] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => setIsNear(entries[entries.length - 1].isIntersecting),
      { rootMargin: MARGIN },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={element} className={className}>
      <AwakeContext value={isNear}>{children}</AwakeContext>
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
