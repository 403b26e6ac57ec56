const ARROWS: Record<string, readonly [down: number, right: number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The way that an arrow key points. It then does not scroll the page. */
export function takeArrow(event: {
  key: string;
  preventDefault: () => void;
}): readonly [down: number, right: number] | undefined {
  const arrow = ARROWS[event.key];
  if (arrow) event.preventDefault();
  return arrow;
}
