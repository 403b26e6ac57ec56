// A symbol names a part of its step's pictures, and lights it while it is pointed at.

import { useRef, type DOMAttributes, type ReactNode, type SyntheticEvent } from 'react';

/** A part is named by its plot, or is a factor, a series or a panel whose label starts so. */
function partsNamed(step: Element, name: string): Element[] {
  const value = CSS.escape(name);
  return [
    ...step.querySelectorAll(
      `svg :is([data-part=${value}], [data-factor^=${value}], [data-series^=${value}], [data-panel^=${value}])`,
    ),
  ];
}

export function useLighting(): DOMAttributes<HTMLElement> {
  const lit = useRef<Element[]>([]);
  const light = ({ target, currentTarget, type }: SyntheticEvent<HTMLElement>): void => {
    const name =
      type === 'pointerleave' || type === 'blur'
        ? undefined
        : (target as Element).closest<HTMLElement>('[data-lights]')?.dataset.lights;
    for (const part of lit.current) part.removeAttribute('data-glow');
    lit.current = name ? partsNamed(currentTarget, name) : [];
    for (const part of lit.current) part.setAttribute('data-glow', '');
  };
  return { onPointerOver: light, onPointerLeave: light, onFocus: light, onBlur: light };
}

/** In a formula, \lit{part}{…} does the same. */
export function Lit({ part, children }: { part: string; children: ReactNode }): ReactNode {
  return (
    <span data-lights={part} tabIndex={0}>
      {children}
    </span>
  );
}
