import type { ReactNode } from 'react';

/** What a page is for, in a headline and one sentence. */
export function PageIntro({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="page-intro">
      <h2>{title}</h2>
      <p>{children}</p>
      {actions && <div className="action-row">{actions}</div>}
    </div>
  );
}
