import 'katex/dist/katex.min.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { followReleases } from '../src/workers/lost-script';
import { keepFocus } from './controls/keep-focus';
import { Popup } from './controls/Popup';
import { CONTENTS, lessonIndex } from './pages/lessons/contents';
import { App, PAGE_PARTS } from './shell/App';
import { followAddress } from './state/address';
import { areFilesStored } from './state/files';
import { PAGES } from './state/pages';
import { parseRoute } from './state/route';
import { startServiceWorker } from './state/service-worker';
import { prepareWorkers } from './state/workers';
import './styles/index.css';

async function start(): Promise<void> {
  followReleases(areFilesStored);
  await startServiceWorker();
  // The workers start, and the page's parts arrive, while the address is being read.
  const { page, view } = parseRoute(location.hash);
  prepareWorkers(PAGES[page].tools.slice(0, 1));
  await Promise.all([followAddress(), PAGE_PARTS[page].load(), CONTENTS[lessonIndex(view.lesson)]?.load()]);
  keepFocus();
  createRoot(document.getElementById('root') as HTMLElement).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
  // At the first sign of a user, so that a menu opens at once, and also after the server has stopped.
  for (const type of ['pointerover', 'keydown'])
    addEventListener(type, () => void Popup.load(), { once: true });
}

// Unless the script in index.html has found something missing, and has said what.
if (!document.querySelector('#start[data-stopped]')) void start();
