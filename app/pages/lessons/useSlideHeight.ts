import { type RefObject, use, useLayoutEffect, useState } from 'react';
import { PresentationContext } from './modes';

const FIRST_GUESS = 260;
const MIN_HEIGHT = 190;
/** Below this width a slide scrolls, as slides.css has it, and so has no height to fill. */
const SLIDE_LAYOUT = '(width >= 800px)';

/** On a slide, the height of plot that fills what the text and the controls leave of `frame`. */
export function useSlideHeight(frame: RefObject<HTMLElement | null>): number | undefined {
  const isOnSlide = use(PresentationContext) !== undefined;
  const [height, setHeight] = useState<number | undefined>(FIRST_GUESS);
  useLayoutEffect(() => {
    const outer = frame.current;
    const content = outer?.firstElementChild;
    if (!isOnSlide || !outer || !content) return undefined;
    const observer = new ResizeObserver(() => {
      const stage = content.querySelector('.figure-stage');
      if (!stage || outer.clientHeight === 0) return;
      const filling = Math.max(
        MIN_HEIGHT,
        stage.clientHeight + outer.clientHeight - content.clientHeight - 2,
      );
      setHeight(matchMedia(SLIDE_LAYOUT).matches ? filling : undefined);
    });
    observer.observe(outer);
    observer.observe(content);
    return () => observer.disconnect();
  }, [isOnSlide, frame]);
  return isOnSlide ? height : undefined;
}
