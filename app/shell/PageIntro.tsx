import type { ReactNode } from 'react';

interface PageIntroProps {
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** What a page is for, in a headline and one sentence. */
export function PageIntro({ title, actions, children }: PageIntroProps): ReactNode {
  return (
    <div className="page-intro">
      <h2>{title}</h2>
      <p>{children}</p>
      {actions && <div className="action-row">{actions}</div>}
    </div>
  );
}
