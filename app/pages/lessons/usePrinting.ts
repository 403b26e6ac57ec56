import { useEffect, useState, type RefObject } from 'react';
import { showTheme, useTheme } from '../../state/theme';

const PRINT_PATIENCE_MILLISECONDS = 20_000;

/** Figures that were never on screen are computed first. Ctrl+P does the same. */
export function usePrinting(article: RefObject<HTMLElement | null>): [boolean, () => void] {
  const [isPrinting, setIsPrinting] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    addEventListener(
      'keydown',
      (event) => {
        if (event.key !== 'p' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        setIsPrinting(true);
      },
      listening,
    );
    if (!isPrinting) return () => listening.abort();

    const deadline = performance.now() + PRINT_PATIENCE_MILLISECONDS;
    const theme = useTheme.getState();
    let wasReady = false;
    showTheme('light');
    const timer = setInterval(() => {
      const isReady = !article.current?.querySelector('.placeholder, [data-stale="true"]');
      if ((isReady && wasReady) || performance.now() > deadline) {
        print();
        setIsPrinting(false);
      }
      wasReady = isReady;
    }, 400);
    return () => {
      listening.abort();
      clearInterval(timer);
      showTheme(theme);
    };
  }, [isPrinting, article]);
  return [isPrinting, () => setIsPrinting(true)];
}
