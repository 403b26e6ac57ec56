import { useEffect, useState, type RefObject } from 'react';
import { showTheme, useTheme } from '../../state/theme';
import type { Printing } from './modes';

const PRINT_PATIENCE_MILLISECONDS = 20_000;

/** Figures that were never on screen are computed first. Ctrl+P does the same. */
export function usePrinting(
  article: RefObject<HTMLElement | null>,
): [Printing | undefined, (printing: Printing) => void] {
  const [printing, setPrinting] = useState<Printing>();
  useEffect(() => {
    const listening = new AbortController();
    addEventListener(
      'keydown',
      (event) => {
        if (event.key !== 'p' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        setPrinting('questions');
      },
      listening,
    );
    if (!printing) return () => listening.abort();

    const deadline = performance.now() + PRINT_PATIENCE_MILLISECONDS;
    const theme = useTheme.getState();
    let wasReady = false;
    showTheme('light');
    const timer = setInterval(() => {
      const isReady = !article.current?.querySelector('.placeholder, [data-stale="true"]');
      if ((isReady && wasReady) || performance.now() > deadline) {
        print();
        setPrinting(undefined);
      }
      wasReady = isReady;
    }, 400);
    return () => {
      listening.abort();
      clearInterval(timer);
      showTheme(theme);
    };
  }, [printing, article]);
  return [printing, setPrinting];
}
