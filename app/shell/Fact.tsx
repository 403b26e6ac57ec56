import type { ReactNode } from 'react';

/** One figure of a headline. */
export function Fact({
  name,
  value,
  children,
}: {
  name: ReactNode;
  value?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <b>{value ?? '—'}</b> <span>{value && children}</span>
      </dd>
    </div>
  );
}
