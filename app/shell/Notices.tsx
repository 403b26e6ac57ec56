import type { ReactNode } from 'react';

export function Notice({
  tone,
  action,
  children,
}: {
  tone: 'error' | 'warning' | 'info';
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <p>{children}</p>
      {action}
    </div>
  );
}
