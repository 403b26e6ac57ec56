import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Button } from '../controls/Button';
import { onDemand } from './on-demand';

const LazyDialog = onDemand(async () => (await import('./StoredFilesDialog')).StoredFilesDialog);

/** The dialog is drawn outside the button's place, whose styles are not meant for it. */
export function StoredFilesButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button look="quiet" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Files
      </Button>
      {isOpen && createPortal(<LazyDialog onClose={() => setOpen(false)} />, document.body)}
    </>
  );
}
