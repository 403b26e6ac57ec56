import type { ReactNode } from 'react';
import { IconButton } from './IconButton';

export function ZoomButtons({
  onZoom,
  onReset,
}: {
  onZoom: (factor: number) => void;
  onReset: () => void;
}): ReactNode {
  return (
    <div data-control="zoom">
      <IconButton icon="plus" label="Zoom in" onClick={() => onZoom(3)} />
      <IconButton icon="minus" label="Zoom out" onClick={() => onZoom(1 / 3)} />
      <IconButton icon="reset" label="Show the whole" onClick={onReset} />
    </div>
  );
}
