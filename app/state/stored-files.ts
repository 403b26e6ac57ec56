// Listing and removing the user's files. It loads with the dialog that does so.
import { delMany, get, keys, set } from 'idb-keyval';
import { isReference, type FileReference } from '../../src/core/kernels/files';
import type { ComplexArray } from '../../src/core/linalg/matrix';
import { dropFile, heldFile, sizeKey, stored, useUnsavedFiles } from './files';

export interface ListedFile {
  readonly reference: FileReference;
  readonly bytes: number;
  readonly isStored: boolean;
}

/** Version 0.1 stored no sizes, so each of its files is read once. */
async function storedSize(reference: FileReference): Promise<number> {
  const known = await get<number>(sizeKey(reference), stored());
  if (known !== undefined) return known;
  const bytes = (await get<ComplexArray>(reference, stored()))?.data.byteLength ?? 0;
  await set(sizeKey(reference), bytes, stored()).catch(() => undefined);
  return bytes;
}

/** Largest first. Where storage is denied, there are only those that this tab holds. */
export async function listFiles(): Promise<ListedFile[]> {
  const readKeys = async (): Promise<string[]> => keys<string>(stored());
  const references = (await readKeys().catch(() => [])).filter(isReference);
  const files: ListedFile[] = [];
  for (const reference of references)
    files.push({ reference, bytes: await storedSize(reference), isStored: true });
  for (const reference of useUnsavedFiles.getState().filter((unsaved) => !references.includes(unsaved)))
    files.push({ reference, bytes: heldFile(reference)?.data.byteLength ?? 0, isStored: false });
  return files.sort((a, b) => b.bytes - a.bytes);
}

/** Those that are `inUse` stay in this tab's memory, so that the page goes on working until it is reloaded. */
export async function removeFiles(
  files: readonly ListedFile[],
  inUse: readonly FileReference[],
): Promise<void> {
  const storedKeys = files.flatMap(({ reference, isStored }) =>
    isStored ? [reference, sizeKey(reference)] : [],
  );
  if (storedKeys.length > 0) await delMany(storedKeys, stored());
  const removed = files.map(({ reference }) => reference);
  for (const reference of removed) if (!inUse.includes(reference)) dropFile(reference);
  useUnsavedFiles.setState((earlier) => earlier.filter((reference) => !removed.includes(reference)), true);
}
