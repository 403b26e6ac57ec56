import { useEffect, useRef, type ReactNode } from 'react';
import prepared from 'virtual:typeset';

/** `markup` is KaTeX's, from the project's own files at build time. Nothing of a user's may be given. */
export function Typeset({ markup }: { markup: string }): ReactNode {
  return <span className="tex" dangerouslySetInnerHTML={{ __html: markup }} />;
}

/** KaTeX is large, so it is fetched only for a formula that was not known at build time. It builds the nodes itself. */
function TypesetNow({ tex }: { tex: string }): ReactNode {
  const span = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    void import('katex').then(
      ({ default: katex }) => span.current && katex.render(tex, span.current, { throwOnError: false }),
    );
  }, [tex]);
  return <span ref={span} className="tex" />;
}

export function Tex({ children }: { children: string }): ReactNode {
  const markup = Object.hasOwn(prepared, children) ? prepared[children] : undefined;
  return markup ? <Typeset markup={markup} /> : <TypesetNow tex={children} />;
}
