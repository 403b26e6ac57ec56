import type { ReactNode } from 'react';
import { type Rows, writeCsv } from '../../../src/core/formats/csv';
import { Icon } from '../../controls/IconButton';
import { Menu } from '../../controls/Menu';
import { download } from './download';

/** File extensions, each with the way to make that file. */
type Downloads = Readonly<Record<string, () => Blob | Promise<Blob>>>;

export function csvBlob(rows: Rows): Blob {
  // Without the byte-order mark, Excel misreads every non-ASCII label.
  return new Blob(['\uFEFF', writeCsv(rows)], { type: 'text/csv' });
}

interface DownloadMenuProps {
  readonly name: string;
  readonly title: string;
  readonly downloads: Downloads;
}

export function DownloadMenu({ name, title, downloads }: DownloadMenuProps): ReactNode {
  const items = Object.entries(downloads).map(([extension, make]) => ({
    label: extension === 'tex' ? 'LaTeX' : extension.toUpperCase(),
    act: async () => download(`${name}.${extension}`, await make()),
  }));
  return (
    <Menu label={`Download ${title}`} className="icon-button" items={() => items}>
      <Icon name="download" />
    </Menu>
  );
}
