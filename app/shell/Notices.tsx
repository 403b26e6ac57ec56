import type { ReactNode } from 'react';

interface NoticeProps {
  readonly tone: 'error' | 'warning' | 'info';
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Notice({ tone, action, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <p>{children}</p>
      {action}
    </div>
  );
}
