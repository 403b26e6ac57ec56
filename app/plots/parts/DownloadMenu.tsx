import { type ReactNode, useRef } from 'react';
import { type Rows, writeCsv } from '../../../src/core/formats/csv';
import { Icon } from '../../controls/IconButton';
import { download } from './download';

/** File extensions, each with the way to make that file. */
export type Downloads = Readonly<Record<string, () => Blob | Promise<Blob>>>;

export function csvBlob(rows: Rows): Blob {
  // Without the byte-order mark, Excel misreads every non-ASCII label.
  return new Blob(['\uFEFF', writeCsv(rows)], { type: 'text/csv' });
}

export function DownloadMenu({
  name,
  title,
  downloads,
}: {
  name: string;
  title: string;
  downloads: Downloads;
}): ReactNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const close = (): void => menu.current?.removeAttribute('open');
  const save = async (extension: string): Promise<void> => {
    close();
    menu.current?.querySelector('summary')?.focus();
    download(`${name}.${extension}`, await downloads[extension]());
  };
  return (
    <details
      ref={menu}
      className="menu"
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || close()}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <summary className="icon-button" aria-label={`Download ${title}`} title="Download">
        <Icon name="download" />
      </summary>
      {/* Safari gives no focus to a clicked button, and the menu would close under the pointer. */}
      <div onMouseDown={(event) => event.preventDefault()}>
        {Object.keys(downloads).map((extension) => (
          <button key={extension} type="button" onClick={() => void save(extension)}>
            {extension === 'tex' ? 'LaTeX' : extension.toUpperCase()}
          </button>
        ))}
      </div>
    </details>
  );
}
