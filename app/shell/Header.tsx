import { type ReactNode, useEffect, useState } from 'react';
import { type Experiment, settingsOf } from '../../src/core/settings/experiment';
import { definitionOf } from '../../src/core/kernels/catalogue';
import { describeFile, referencesIn } from '../../src/core/kernels/files';
import { FileButton } from '../controls/FileButton';
import { IconButton } from '../controls/IconButton';
import { mainStore, useSettings } from '../state/experiment-store';
import { openFile } from '../state/opening';
import { formatRoute, IMAGING, type Page, PAGES } from '../state/route';
import { toggleTheme } from '../state/theme';
import { copyText, ExportMenu } from './ExportMenu';

/** How long each character of a note stays up. */
const READING_MILLISECONDS = 90;

function ShareButton(): ReactNode {
  const [note, setNote] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setNote(undefined), 1000 + READING_MILLISECONDS * (note?.length ?? 0));
    return () => clearTimeout(timer);
  }, [note]);
  const share = async (): Promise<void> => {
    const address = formatRoute(mainStore.settings.getState());
    await copyText(new URL(address, location.href).href);
    const files = referencesIn(decodeURIComponent(address)).map((reference) => describeFile(reference).name);
    setNote(
      `Link copied.${files.length > 0 ? ` It cannot carry ${files.join(' or ')}, so it works only in this browser. To send the data too, export the experiment.` : ''}`,
    );
  };
  return (
    <div className="menu">
      <button type="button" className="button quiet" onClick={() => void share()}>
        Share
      </button>
      {note && (
        <div role="status" className="note">
          {note}
        </div>
      )}
    </div>
  );
}

function PageLinks(): ReactNode {
  const { page, experiment, training, view } = useSettings((settings) => settings);
  // What the Image page's example took the place of. It comes back, unless the example was worked on.
  const [displaced, setDisplaced] = useState<Experiment>();
  const isExample = String(settingsOf(experiment)) === String(settingsOf(IMAGING));
  const canBeImaged = Boolean(definitionOf(experiment).wavefront);
  const carriedTo = (to: Page): Experiment =>
    to === 'image' ? (canBeImaged ? experiment : IMAGING) : (isExample && displaced) || experiment;
  return (
    <nav aria-label="Pages">
      {(Object.keys(PAGES) as Page[]).map((id) => (
        <a
          key={id}
          href={formatRoute({
            page: id,
            training,
            experiment: carriedTo(id),
            view: id === 'lessons' || page === 'lessons' ? {} : view,
          })}
          aria-current={id === page ? 'page' : undefined}
          onClick={() => id === 'image' && !canBeImaged && setDisplaced(experiment)}
        >
          {PAGES[id]}
        </a>
      ))}
    </nav>
  );
}

export function Header(): ReactNode {
  return (
    <header className="site-header">
      <h1>
        <img src="./favicon.svg" alt="" width={22} height={22} />
        Butterfly Playground
      </h1>
      <PageLinks />
      <FileButton quiet onFile={(file) => openFile(file)}>
        Open
      </FileButton>
      <ShareButton />
      <ExportMenu />
      <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
    </header>
  );
}
