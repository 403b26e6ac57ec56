import type { ReactNode } from 'react';
import { IconButton } from './IconButton';

/** A file that is in use, with the way to put it aside. */
export function FileChip({
  removal,
  onRemove,
  children,
}: {
  removal: string;
  onRemove: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <p className="file-chip">
      <span>{children}</span>
      <IconButton icon="close" label={removal} onClick={onRemove} />
    </p>
  );
}
