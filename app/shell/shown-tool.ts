// The tool of the page that is shown, for the header and for a file that is dropped.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { isSavedExperiment, openFile } from '../state/opening';

export const useShownTool = create<{ menu?: ReactNode; onFile?: (file: File) => void }>(() => ({}));

/** A page takes its own kind of file, and every page a saved experiment. */
export function openOnPage(file: File): void {
  void isSavedExperiment(file).then((isSaved) =>
    ((!isSaved && useShownTool.getState().onFile) || openFile)(file),
  );
}
