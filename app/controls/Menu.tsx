import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src/core/errors';
import { Popup } from './Popup';

export interface MenuItem {
  readonly label: string;
  readonly disabled?: boolean;
  readonly act: () => unknown;
}

interface MenuProps {
  readonly label: string;
  /** Of the button that opens it. */
  readonly className: string;
  /** It is asked each time that the open menu is drawn. */
  readonly items: () => readonly MenuItem[];
  readonly children: ReactNode;
}

/** It stays open until its action has ended, and shows why one failed. */
export function Menu({ label, className, items, children }: MenuProps): ReactNode {
  const [anchor, setAnchor] = useState<Element>();
  const [note, setNote] = useState<string>();
  const close = (): void => {
    setAnchor(undefined);
    setNote(undefined);
  };
  const choose = async ({ act }: MenuItem): Promise<void> => {
    setNote('Working…');
    try {
      await act();
      close();
    } catch (error) {
      setNote(messageOf(error));
    }
  };
  return (
    <div className="menu">
      <button
        type="button"
        className={className}
        aria-label={label}
        title={label}
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => (anchor ? close() : setAnchor(currentTarget))}
      >
        {children}
      </button>
      {anchor && (
        <Popup anchor={anchor} placements={['bottom-end', 'top-end']} onDismiss={close} takesFocus>
          {items().map((item) => (
            <button key={item.label} type="button" disabled={item.disabled} onClick={() => void choose(item)}>
              {item.label}
            </button>
          ))}
          {note && (
            <p role="status" className="hint">
              {note}
            </p>
          )}
        </Popup>
      )}
    </div>
  );
}
