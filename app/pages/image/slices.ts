import type { Rows } from '../../../src/core/formats/csv';
import type { ImagePanel } from '../../plots/ImagePanels';
import { shadesRows } from '../../plots/parts/shade-values';
import { useSettings, useView } from '../../state/desk';

export function useSlice(): number {
  const n = useSettings(({ experiment }) => experiment.n);
  return Math.min(n - 1, useView('slice') ?? n >> 1);
}

export function panelRows(panels: readonly ImagePanel[]): Rows {
  return [
    ['panel', 'row', 'column', 'value'],
    ...panels.flatMap(({ title, picture }) =>
      picture
        ? shadesRows(picture)
            .slice(1)
            .map((row) => [title, ...row])
        : [],
    ),
  ];
}
