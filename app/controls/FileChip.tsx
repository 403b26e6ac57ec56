import type { ReactNode } from 'react';
import { IconButton } from './IconButton';

interface FileChipProps {
  readonly removal: string;
  readonly onRemove: () => void;
  readonly children: ReactNode;
}

/** A file that is in use, with the way to put it aside. */
export function FileChip({ removal, onRemove, children }: FileChipProps): ReactNode {
  return (
    <p className="file-chip">
      <span>{children}</span>
      <IconButton icon="close" label={removal} onClick={onRemove} />
    </p>
  );
}
