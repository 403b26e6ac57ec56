import { useEffect, useEffectEvent, useRef, useState } from 'react';

/** A change redraws much of the page, which at every frame of a drag would starve the workers. */
const PACE_MILLISECONDS = 35;

/** Passes the first value on at once, and then the newest at a steady pace. It gives the one that is being held back. */
export function usePaced(
  onChange: (value: number) => void,
): [held: number | undefined, change: (value: number) => void] {
  const [held, setHeld] = useState<{ value: number; until: number }>();
  const quietUntil = useRef(0);
  const pass = (value: number): void => {
    quietUntil.current = performance.now() + PACE_MILLISECONDS;
    setHeld(undefined);
    onChange(value);
  };
  const release = useEffectEvent(pass);
  useEffect(() => {
    const timer = held && setTimeout(() => release(held.value), held.until - performance.now());
    return () => clearTimeout(timer);
  }, [held]);
  return [
    held?.value,
    (value) =>
      performance.now() < quietUntil.current ? setHeld({ value, until: quietUntil.current }) : pass(value),
  ];
}
