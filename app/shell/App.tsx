import * as Tooltip from '@radix-ui/react-tooltip';
import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import { useSettings } from '../state/desk';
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

export function App(): ReactNode {
  const Shown = PAGE_COMPONENTS[useSettings(({ page }) => page)];
  return (
    <ThemeContext value={useTheme()}>
      <Tooltip.Provider delayDuration={150}>
        <Header />
        <Suspense>
          <Shown />
        </Suspense>
      </Tooltip.Provider>
    </ThemeContext>
  );
}
