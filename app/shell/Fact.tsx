import type { ReactNode } from 'react';

interface FactProps {
  readonly name: ReactNode;
  readonly value?: string;
  readonly children: ReactNode;
}

/** One figure of a headline. */
export function Fact({ name, value, children }: FactProps): ReactNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <b>{value ?? '—'}</b> <span>{value && children}</span>
      </dd>
    </div>
  );
}
