import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '../../src/core/errors';
import { describeFile, referencesIn } from '../../src/core/kernels/files';
import { count, formatBytes } from '../../src/core/units';
import { Button } from '../controls/Button';
import { useSettings } from '../state/experiment-store';
import { listFiles, removeFiles, type ListedFile } from '../state/stored-files';
import { Dialog } from './Dialog';
import { Notice } from './Notices';

interface RowProps {
  readonly file: ListedFile;
  readonly isInUse: boolean;
  readonly onRemove: () => void;
}

function Row({ file, isInUse, onRemove }: RowProps): ReactNode {
  const { name, rows, cols } = describeFile(file.reference);
  return (
    <tr>
      <th scope="row">
        {name}
        <small>
          {cols > 0 && `${count(rows)} × ${count(cols)}`}
          {isInUse && ', in use'}
          {!file.isStored && ', in this tab only'}
        </small>
      </th>
      <td>{formatBytes(file.bytes)}</td>
      <td>
        <Button aria-label={`Remove ${name}`} onClick={onRemove}>
          Remove
        </Button>
      </td>
    </tr>
  );
}

export function StoredFilesDialog({ onClose }: { onClose: () => void }): ReactNode {
  const inUse = referencesIn(useSettings((settings) => settings));
  const [files, setFiles] = useState<readonly ListedFile[]>();
  const [outcome, setOutcome] = useState<string>();
  const [error, setError] = useState<string>();
  useEffect(() => {
    listFiles().then(setFiles, (cause: unknown) => setError(`They cannot be listed. ${messageOf(cause)}`));
  }, []);

  const remove = (chosen: readonly ListedFile[]): void => {
    const report = (): void => {
      const what = chosen.length === 1 ? describeFile(chosen[0].reference).name : `${chosen.length} files`;
      const lingers = chosen.some(({ reference }) => inUse.includes(reference));
      setFiles((before) => before?.filter((file) => !chosen.includes(file)));
      setOutcome(`Removed ${what}.${lingers ? ' What is in use stays on this page until you reload.' : ''}`);
      setError(undefined);
    };
    removeFiles(chosen, inUse).then(report, (cause: unknown) =>
      setError(`Nothing was removed. ${messageOf(cause)}`),
    );
  };

  return (
    <Dialog title="Your files" onClose={onClose}>
      <p>
        This browser keeps a copy of each file that you load, so that links to it work after a reload.
        Removing a copy leaves your original as it is.
      </p>
      {files && files.length > 0 && (
        <table className="stored-files" aria-label="Files and their sizes">
          <tbody>
            {files.map((file) => (
              <Row
                key={file.reference}
                file={file}
                isInUse={inUse.includes(file.reference)}
                onRemove={() => remove([file])}
              />
            ))}
          </tbody>
          <tfoot>
            <tr>
              <th scope="row">In all</th>
              <td>{formatBytes(files.reduce((sum, { bytes }) => sum + bytes, 0))}</td>
              <td />
            </tr>
          </tfoot>
        </table>
      )}
      {error && <Notice tone="error">{error}</Notice>}
      <p className="hint" role="status">
        {outcome} {files ? files.length === 0 && 'No files are kept.' : !error && 'Looking…'}
      </p>
      <div className="button-row">
        <Button look="primary" onClick={onClose}>
          Close
        </Button>
        {files && files.length > 1 && <Button onClick={() => remove(files)}>Remove all</Button>}
      </div>
    </Dialog>
  );
}
