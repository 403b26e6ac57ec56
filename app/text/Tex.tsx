import katex from 'katex';
import { type ReactNode, useLayoutEffect, useRef } from 'react';

/** Typeset mathematics. KaTeX builds the nodes itself, so no markup is ever parsed. */
export function Tex({ children }: { children: string }): ReactNode {
  const span = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (span.current) katex.render(children, span.current, { throwOnError: false });
  }, [children]);
  return <span ref={span} className="tex" />;
}
