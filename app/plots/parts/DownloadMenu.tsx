import type { ReactNode } from 'react';
import { Icon } from '../../controls/IconButton';
import { Menu } from '../../controls/Menu';
import { download, type Downloaded } from './download';

/** File extensions, each with the way to make that file. */
type Downloads = Readonly<Record<string, () => Downloaded | Promise<Downloaded>>>;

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
