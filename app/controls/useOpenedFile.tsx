import type { ReactNode } from 'react';
import { readNpy } from '../../src/core/formats/npy';
import type { FileReference } from '../../src/core/kernels/files';
import { keepFile } from '../state/files';

export function useOpenedFile(
  onRead: (reference: FileReference) => void,
): [shown: ReactNode, open: (file: File) => void] {
  return [
    undefined,
    (file) =>
      void file.arrayBuffer().then((bytes) => onRead(keepFile(readNpy(new Uint8Array(bytes)), file.name))),
  ];
}
