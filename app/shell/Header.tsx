import { type ReactNode, useEffect, useState } from 'react';
import { describeFile, referencesIn } from '../../src/core/kernels/files';
import type { Experiment } from '../../src/core/settings/experiment';
import { FileButton } from '../controls/FileButton';
import { IconButton } from '../controls/IconButton';
import { Popup } from '../controls/Popup';
import { mainStore, useSettings } from '../state/experiment-store';
import { openFile, openSeries } from '../state/opening';
import { EXAMPLE_PAGES, formatRoute, HOME, type Page, PAGES, RUN_PAGES } from '../state/route';
import { isShowcase, showcaseOf } from '../state/showcase';
import { toggleTheme } from '../state/theme';
import { copyText, ExportMenu } from './ExportMenu';
import { StoredFilesButton } from './StoredFilesButton';

/** How long each character of a note stays up. */
const READING_MILLISECONDS = 90;

function ShareButton(): ReactNode {
  const [note, setNote] = useState<string>();
  const [button, setButton] = useState<Element | null>(null);
  useEffect(() => {
    if (!note) return undefined;
    const timer = setTimeout(() => setNote(undefined), 1000 + READING_MILLISECONDS * note.length);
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
      <button ref={setButton} type="button" className="button quiet" onClick={() => void share()}>
        Share
      </button>
      {note && button && (
        <Popup
          anchor={button}
          placements={['bottom-end']}
          onDismiss={() => setNote(undefined)}
          role="status"
          className="note"
        >
          {note}
        </Popup>
      )}
    </div>
  );
}

function PageLinks(): ReactNode {
  const { page, experiment, training, view } = useSettings((settings) => settings);
  // The settings of the last tool page. They come back after an example page, unless its own were worked on.
  const [left, setLeft] = useState({ page: HOME.page, experiment: HOME.experiment });
  const isTool = RUN_PAGES.includes(page) && !EXAMPLE_PAGES.includes(page);
  if (isTool && (left.page !== page || left.experiment !== experiment)) setLeft({ page, experiment });
  const isLeft = RUN_PAGES.includes(page)
    ? isShowcase(page, experiment) && !isTool
    : left.experiment === experiment;
  const from = isLeft ? left : { page, experiment };
  // Each page shows a kernel at a size of its own, until the user sets one.
  const carriedTo = (to: Page): Experiment =>
    RUN_PAGES.includes(to) && isShowcase(from.page, from.experiment)
      ? showcaseOf(to, from.experiment.kernel)
      : from.experiment;
  const current = EXAMPLE_PAGES.includes(page) ? 'examples' : page;
  return (
    <nav aria-label="Pages">
      {(Object.keys(PAGES) as Page[])
        .filter((id) => !EXAMPLE_PAGES.includes(id))
        .map((id) => (
          <a
            key={id}
            href={formatRoute({
              page: id,
              training,
              experiment: carriedTo(id),
              view: ['lessons', 'examples'].includes(id) || page === 'lessons' ? {} : view,
            })}
            aria-current={id === current ? 'page' : undefined}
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
      <FileButton
        quiet
        onFile={(file) => (mainStore.settings.getState().page === 'spectrum' ? openSeries : openFile)(file)}
      >
        Open
      </FileButton>
      <StoredFilesButton />
      <ShareButton />
      <ExportMenu />
      <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
    </header>
  );
}
