import { type ReactNode, useId, useState } from 'react';
import { createPortal } from 'react-dom';
import { Popup } from '../controls/Popup';
import { type Definition, GLOSSARY, type TermId } from './glossary';
import { Tex } from './Tex';

/** Text that explains itself on hover, focus or tap. */
export function Explained({ meaning, children }: { meaning: string; children: ReactNode }): ReactNode {
  const id = useId();
  const [anchor, setAnchor] = useState<Element>();
  const show = ({ currentTarget }: { currentTarget: Element }): void => setAnchor(currentTarget);
  const hide = (): void => setAnchor(undefined);
  return (
    <span
      className="term"
      tabIndex={0}
      aria-describedby={anchor && id}
      onPointerEnter={show}
      onFocus={show}
      onClick={show}
      onPointerLeave={({ pointerType }) => pointerType !== 'touch' && hide()}
      onBlur={hide}
    >
      {children}
      {anchor &&
        createPortal(
          <Popup
            anchor={anchor}
            placements={['top', 'bottom']}
            onDismiss={hide}
            id={id}
            role="tooltip"
            className="definition"
          >
            {meaning}
          </Popup>,
          document.body,
        )}
    </span>
  );
}

export function Term({ id, children }: { id: TermId; children?: ReactNode }): ReactNode {
  const { tex, meaning }: Definition = GLOSSARY[id];
  return <Explained meaning={meaning}>{children ?? <Tex>{tex ?? id}</Tex>}</Explained>;
}
