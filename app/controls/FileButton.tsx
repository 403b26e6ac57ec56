import { useEffect, useEffectEvent, type ReactNode } from 'react';

interface FileButtonProps {
  readonly accept?: string;
  readonly quiet?: boolean;
  readonly onFile?: (file: File) => void;
  /** In its place, where several may be chosen. */
  readonly onFiles?: (files: File[]) => void;
  readonly children: string;
}

export function FileButton({ accept, quiet, onFile, onFiles, children }: FileButtonProps): ReactNode {
  return (
    <label className={`button file-button${quiet ? ' quiet' : ''}`}>
      {children}
      <input
        type="file"
        accept={accept}
        multiple={onFiles !== undefined}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          if (files.length > 0) onFile?.(files[0]);
          if (files.length > 0) onFiles?.(files);
          // So that choosing the same file again is heard too.
          target.value = '';
        }}
      />
    </label>
  );
}

/** Hears of a file that is dropped or pasted anywhere on the page. Text that is pasted outside a box comes as a file too. */
export function useDroppedFile(onFile: ((file: File) => void) | undefined): void {
  const take = useEffectEvent((event: DragEvent | ClipboardEvent) => {
    if (!onFile) return;
    const carried = 'dataTransfer' in event ? event.dataTransfer : event.clipboardData;
    const text =
      event.type === 'paste' &&
      !(event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement) &&
      carried?.getData('text/plain');
    // A spreadsheet offers a picture of its cells beside their text.
    const file = text ? new File([text], 'pasted.txt') : carried?.files[0];
    if (file || (event.type === 'dragover' && carried?.types.includes('Files'))) event.preventDefault();
    if (file) onFile(file);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragover', 'drop', 'paste'] as const) addEventListener(type, take, listening);
    return () => listening.abort();
  }, []);
}
