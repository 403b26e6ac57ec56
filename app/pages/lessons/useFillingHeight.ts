import { type RefObject, use, useLayoutEffect, useState } from 'react';
import { ExcerptContext, PresentationContext } from './modes';

const FIRST_GUESS = 260;
const MIN_HEIGHT = 190;
/** Below this width a slide scrolls, as slides.css has it, and so has no height to fill. */
const SLIDE_LAYOUT = '(width >= 800px)';

/** On a slide or in an embedding, the height of plot that fills what the text and the controls leave of `frame`. */
export function useFillingHeight(frame: RefObject<HTMLElement | null>): number | undefined {
  const isEmbedded = use(ExcerptContext) !== undefined;
  const fills = use(PresentationContext) !== undefined || isEmbedded;
  const [height, setHeight] = useState<number | undefined>(FIRST_GUESS);
  useLayoutEffect(() => {
    const outer = frame.current;
    const content = outer?.firstElementChild;
    if (!fills || !outer || !content) return undefined;
    const observer = new ResizeObserver(() => {
      const stages = [...content.querySelectorAll('.figure-stage')];
      if (stages.length === 0 || outer.clientHeight === 0) return;
      const stacked = stages.filter(
        (stage) => stage.getBoundingClientRect().x === stages[0].getBoundingClientRect().x,
      );
      const spare = Math.floor((outer.clientHeight - content.clientHeight - 2) / stacked.length);
      const filling = Math.max(MIN_HEIGHT, stages[0].clientHeight + spare);
      setHeight(isEmbedded || matchMedia(SLIDE_LAYOUT).matches ? filling : undefined);
    });
    observer.observe(outer);
    observer.observe(content);
    return () => observer.disconnect();
  }, [fills, isEmbedded, frame]);
  return fills ? height : undefined;
}
