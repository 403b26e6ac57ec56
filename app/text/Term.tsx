import * as Tooltip from '@radix-ui/react-tooltip';
import { type ReactNode, useState } from 'react';
import { type Definition, GLOSSARY, type TermId } from './glossary';
import { Tex } from './Tex';

/** Text that explains itself on hover, focus or tap. */
export function Explained({ meaning, children }: { meaning: string; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Tooltip.Root open={open} onOpenChange={setOpen}>
      <Tooltip.Trigger asChild>
        <span
          className="term"
          tabIndex={0}
          onClick={(event) => {
            event.preventDefault();
            setOpen(true);
          }}
        >
          {children}
        </span>
      </Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="definition" sideOffset={6} collisionPadding={12}>
          {meaning}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}

export function Term({ id, children }: { id: TermId; children?: ReactNode }): ReactNode {
  const { tex, meaning }: Definition = GLOSSARY[id];
  return <Explained meaning={meaning}>{children ?? <Tex>{tex ?? id}</Tex>}</Explained>;
}
