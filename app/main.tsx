import 'katex/dist/katex.min.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { followAddress } from './state/address';
import { startServiceWorker } from './state/service-worker';
import './styles/index.css';

await startServiceWorker();
await followAddress();
createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
