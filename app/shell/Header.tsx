import { type ReactNode, useState } from 'react';
import { KERNELS } from '../../src/core/kernels/catalogue';
import { IconButton } from '../controls/IconButton';
import { mainDesk, useSettings } from '../state/desk';
import { formatRoute, IMAGING, type Page, PAGES } from '../state/route';
import { toggleTheme } from '../state/theme';
import { ExportMenu } from './ExportMenu';

const CONFIRMATION_MILLISECONDS = 2000;

function ShareButton(): ReactNode {
  const [note, setNote] = useState<string>();
  const share = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(
        new URL(formatRoute(mainDesk.settings.getState()), location.href).href,
      );
      setNote('Link copied');
    } catch {
      setNote('Copy the address bar');
    }
    setTimeout(() => setNote(undefined), CONFIRMATION_MILLISECONDS);
  };
  return (
    <button type="button" className="button quiet" aria-live="polite" onClick={() => void share()}>
      {note ?? 'Share'}
    </button>
  );
}

export function Header(): ReactNode {
  const { page, experiment, training, view } = useSettings((settings) => settings);
  return (
    <header className="site-header">
      <h1>
        <img src="./favicon.svg" alt="" width={22} height={22} />
        Butterfly Playground
      </h1>
      <nav aria-label="Pages">
        {(Object.keys(PAGES) as Page[]).map((id) => (
          <a
            key={id}
            href={formatRoute({
              page: id,
              training,
              experiment: id === 'image' && !KERNELS[experiment.kernel].wavefront ? IMAGING : experiment,
              view,
            })}
            aria-current={id === page ? 'page' : undefined}
          >
            {PAGES[id]}
          </a>
        ))}
      </nav>
      <ShareButton />
      <ExportMenu />
      <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
    </header>
  );
}
