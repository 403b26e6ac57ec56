import { useId, type ReactNode } from 'react';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** It is open for as long as it is drawn. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const id = useId();
  return (
    <dialog
      ref={(dialog) => void (dialog?.open === false && dialog.showModal())}
      className="dialog"
      aria-labelledby={id}
      onClose={onClose}
    >
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}
