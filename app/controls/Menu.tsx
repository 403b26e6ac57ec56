import { useRef, useState, type ReactNode } from 'react';
import { messageOf } from '../../src/core/errors';

export interface MenuItem {
  readonly label: string;
  readonly disabled?: boolean;
  readonly act: () => unknown;
}

interface MenuProps {
  readonly label: string;
  /** Of the button that opens it. */
  readonly className: string;
  readonly items: readonly MenuItem[];
  readonly children: ReactNode;
}

/** It stays open until its action has ended, and shows why one failed. */
export function Menu({ label, className, items, children }: MenuProps): ReactNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const [note, setNote] = useState<string>();
  const close = (): void => {
    menu.current?.removeAttribute('open');
    setNote(undefined);
  };
  const choose = async ({ act }: MenuItem): Promise<void> => {
    setNote('Working…');
    try {
      await act();
      menu.current?.querySelector('summary')?.focus();
      close();
    } catch (error) {
      setNote(messageOf(error));
    }
  };
  return (
    <details
      ref={menu}
      className="menu"
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || close()}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <summary className={className} aria-label={label} title={label}>
        {children}
      </summary>
      {/* Safari gives no focus to a clicked button, and the menu would close under the pointer. */}
      <div onMouseDown={(event) => event.preventDefault()}>
        {items.map((item) => (
          <button key={item.label} type="button" disabled={item.disabled} onClick={() => void choose(item)}>
            {item.label}
          </button>
        ))}
        {note && (
          <p role="status" className="hint">
            {note}
          </p>
        )}
      </div>
    </details>
  );
}
