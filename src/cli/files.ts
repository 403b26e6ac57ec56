import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError, messageOf } from '../core/errors';
import { readNpy } from '../core/formats/npy';
import { referenceTo, type FileReference } from '../core/kernels/files';
import type { ComplexArray } from '../core/linalg/matrix';

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'Part of its path is not a folder.',
  EACCES: 'Permission is denied.',
};

function explained(verb: string, path: string, error: unknown): InputError {
  return new InputError(
    `Cannot ${verb} ${path}. ${CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`,
  );
}

export function readWith<Content>(path: string, parse: (bytes: Uint8Array) => Content): Content {
  try {
    return parse(readFileSync(path));
  } catch (error) {
    throw explained('read', path, error);
  }
}

/** Checked before a run, so that no result is computed only to be lost. */
export function requireWritable(path: string): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(CAUSES.EISDIR);
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw explained('write', path, error);
  }
}

/** A failed write leaves any earlier file whole. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  if (isSpecial) return writeFileSync(path, content);
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, content);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** What the workers may ask for. */
export const loadedFiles = new Map<FileReference, ComplexArray>();

export function loadFile(path: string): FileReference {
  const array = readWith(path, readNpy);
  const reference = referenceTo(array, basename(path));
  loadedFiles.set(reference, array);
  return reference;
}
