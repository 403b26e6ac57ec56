import { type ReactNode, useId } from 'react';

interface SectionProps {
  readonly title: string;
  /** The figure that its settings change, which a phone then scrolls to. */
  readonly changes?: string;
  readonly children: ReactNode;
}

/** A group of settings in the sidebar. */
export function Section({ title, changes, children }: SectionProps): ReactNode {
  const id = useId();
  return (
    <section aria-labelledby={id} data-changes={changes}>
      <h2 id={id}>{title}</h2>
      {children}
    </section>
  );
}
