import * as Tooltip from '@radix-ui/react-tooltip';
import type { ReactNode } from 'react';
import { FactorizePage } from '../pages/factorize/FactorizePage';
import { ThemeContext } from '../plots/parts/theme';
import { useTheme } from '../state/theme';
import { Header } from './Header';

export function App(): ReactNode {
  return (
    <ThemeContext value={useTheme()}>
      <Tooltip.Provider delayDuration={150}>
        <Header />
        <FactorizePage />
      </Tooltip.Provider>
    </ThemeContext>
  );
}
