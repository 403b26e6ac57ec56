import { type ReactNode, use, useLayoutEffect } from 'react';
import { LessonContext } from './modes';
import { bookmarkIn, keepBookmark } from './progress';

/** A step is being read once its top is within this share of the window's height. */
const READING_LINE = 0.4;

export function stepsOnPage(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>('.lesson .step')];
}

/** Opens a lesson at the step where it was left, and follows the reader from there. */
export function Bookmark(): ReactNode {
  const lesson = use(LessonContext);
  useLayoutEffect(() => {
    const steps = stepsOnPage().slice(1);
    const marked = steps.find(({ dataset }) => Number(dataset.slide) === bookmarkIn(lesson));
    const follow = (): void => {
      const step = steps.findLast((one) => one.getBoundingClientRect().top < READING_LINE * innerHeight);
      keepBookmark(lesson, step && Number(step.dataset.slide));
    };
    marked?.scrollIntoView();
    // The figures above it take their heights in the first frame.
    let frame = requestAnimationFrame(() => {
      frame = requestAnimationFrame(() => {
        marked?.scrollIntoView();
        addEventListener('scroll', follow);
      });
    });
    return () => {
      cancelAnimationFrame(frame);
      removeEventListener('scroll', follow);
    };
  }, [lesson]);
  return null;
}
