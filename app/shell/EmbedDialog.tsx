import { useState, type ReactNode } from 'react';
import { referencesIn } from '../../src/core/kernels/files';
import { Button } from '../controls/Button';
import { Segmented } from '../controls/Choice';
import { copyText } from '../plots/parts/download';
import { useEmbedding, type Embedding } from '../state/embedding';
import { formatRoute } from '../state/route';
import type { Theme } from '../state/theme';
import { Dialog } from './Dialog';
import { Notice } from './Notices';

const escaped = (text: string): string =>
  text.replace(/[&"<>]/g, (character) => (character === '&' ? '&amp;' : `&#${character.charCodeAt(0)};`));

export function EmbedDialog({ id, title, controls, route }: Embedding): ReactNode {
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const [theme, setTheme] = useState<Theme | 'reader'>('light');
  const [copied, setCopied] = useState<string>();
  const address = formatRoute({
    ...route,
    view: {
      ...route.view,
      figure: id,
      hide: hidden.join() || undefined,
      theme: theme === 'reader' ? undefined : theme,
    },
  });
  const snippet = `<iframe src="${escaped(new URL(address, location.href).href)}" title="${escaped(title)}" width="760" height="600" style="border: 0; max-width: 100%" loading="lazy"></iframe>`;
  const close = (): void => useEmbedding.setState({ embedding: undefined });
  const toggle = (name: string): void =>
    setHidden([...controls.keys()].filter((other) => hidden.includes(other) !== (other === name)));

  return (
    <Dialog title={`Embed “${title}”`} onClose={close}>
      {controls.size > 0 && (
        <div className="figure-controls" role="group" aria-label="Controls to show">
          Show these controls:
          {[...controls].map(([name, label]) => (
            <label key={name} className="check">
              <input type="checkbox" checked={!hidden.includes(name)} onChange={() => toggle(name)} />
              {label}
            </label>
          ))}
        </div>
      )}
      <div className="figure-controls">
        Theme:
        <Segmented<Theme | 'reader'>
          label="Theme"
          value={theme}
          options={{ light: 'Light', dark: 'Dark', reader: 'The reader’s own' }}
          onChange={setTheme}
        />
      </div>
      <code className="snippet">{snippet}</code>
      {referencesIn(decodeURIComponent(address)).length > 0 && (
        <Notice tone="warning">This figure needs a file of yours, which a link cannot carry.</Notice>
      )}
      {['127.0.0.1', 'localhost'].includes(location.hostname) && (
        <p className="hint">
          This address works on your own machine only. For others, put the site on a static host and copy from
          there.
        </p>
      )}
      <div className="button-row">
        <Button
          look="primary"
          aria-live="polite"
          onClick={() => void copyText(snippet).then(() => setCopied(snippet))}
        >
          {copied === snippet ? 'Copied' : 'Copy the snippet'}
        </Button>
        <Button look="quiet" onClick={close}>
          Close
        </Button>
      </div>
    </Dialog>
  );
}
