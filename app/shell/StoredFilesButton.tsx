import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { onDemand } from './on-demand';

const LazyDialog = onDemand(async () => (await import('./StoredFilesDialog')).StoredFilesDialog).Component;

/** The dialog is drawn outside the button's place, whose styles are not meant for it. */
export function StoredFilesButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" className="button quiet" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Files
      </button>
      {isOpen && createPortal(<LazyDialog onClose={() => setOpen(false)} />, document.body)}
    </>
  );
}
