import { type FileReference, type FileSource, referencesIn } from '../core/kernels/files';
import type { Thread } from './host';

/** A worker that holds this many files forgets them all, and its results too, before it is given another. */
const MAX_HELD = 6;

/** Hands one worker the files that its requests name. Messages keep their order, so nothing needs to wait. */
export function fileSenderFor(
  { api }: Thread,
  source: FileSource | undefined,
  onForget?: () => void,
): (request: unknown) => void {
  const held = new Set<FileReference>();
  return (request) => {
    const wanted = referencesIn(request);
    if (held.size >= MAX_HELD && wanted.some((reference) => !held.has(reference))) {
      held.clear();
      void api.forgetFiles();
      onForget?.();
    }
    for (const reference of wanted) {
      const file = held.has(reference) ? undefined : source?.(reference);
      // A file that does not fit is missed, and so reported, by the request itself.
      if (file) api.receiveFile(reference, file).catch(() => held.delete(reference));
      if (file) held.add(reference);
    }
  };
}
