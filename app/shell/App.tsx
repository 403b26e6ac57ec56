import * as Tooltip from '@radix-ui/react-tooltip';
import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { useDroppedFile } from '../controls/FileButton';
import { useSettings } from '../state/desk';
import { openFile, useOpening } from '../state/opening';
import type { Page } from '../state/route';

import { ThemeContext } from '../plots/parts/theme';
import { useTheme } from '../state/theme';
import { Header } from './Header';

const PAGE_COMPONENTS: Record<Page, ComponentType> = {
  factorize: lazy(async () => ({
    default: (await import('../pages/factorize/FactorizePage')).FactorizePage,
  })),
  solve: lazy(async () => ({ default: (await import('../pages/solve/SolvePage')).SolvePage })),
  image: lazy(async () => ({ default: (await import('../pages/image/ImagePage')).ImagePage })),
  train: lazy(async () => ({ default: (await import('../pages/train/TrainPage')).TrainPage })),
  tables: lazy(async () => ({ default: (await import('../pages/tables/TablesPage')).TablesPage })),
};

const LazyFileDialog = lazy(async () => ({ default: (await import('./FileDialog')).FileDialog }));

export function App(): ReactNode {
  const page = useSettings((settings) => settings.page);
  const Shown = PAGE_COMPONENTS[page];
  const isOpening = useOpening(({ opening }) => opening !== undefined);
  // The Image page takes pictures by itself.
  useDroppedFile(page === 'image' ? undefined : openFile);
  return (
    <ThemeContext value={useTheme()}>
      <Tooltip.Provider delayDuration={150}>
        <Header />
        <Suspense>
          <Shown />
        </Suspense>
        <Suspense>{isOpening && <LazyFileDialog />}</Suspense>
      </Tooltip.Provider>
    </ThemeContext>
  );
}
