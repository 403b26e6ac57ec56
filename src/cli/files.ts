import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, messageOf } from '../core/errors';
import { refuseLarge, type ReadArray } from '../core/formats/arrays';
import { withoutFault } from '../core/formats/read';
import { examineAnyData } from '../core/formats/read-any';
import { referenceTo, type FileContents, type FileReference } from '../core/kernels/files';

export const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'There is no such file or folder.',
  EISDIR: 'It is a folder.',
  ENOTDIR: 'Part of its path is not a folder.',
  EACCES: 'Permission is denied.',
};

export function explained(verb: string, path: string, error: unknown): InputError {
  return new InputError(
    `Cannot ${verb} ${path}. ${CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`,
  );
}

/** Every file that was read, by whatever setting named it. */
export const inputs: string[] = [];

export async function readWith<Content>(
  path: string,
  parse: (bytes: Uint8Array) => Content | Promise<Content>,
): Promise<Content> {
  try {
    refuseLarge(statSync(path).size);
    inputs.push(path);
    return await parse(readFileSync(path));
  } catch (error) {
    throw explained('read', path, error);
  }
}

/** What the workers may ask for. */
export const loadedFiles = new Map<FileReference, FileContents>();
/** Doubts about the files that were read, for the report. */
export const fileWarnings: string[] = [];

/** The longest start of it that is a file, and what follows that after a colon. */
function splitPath(given: string): [path: string, asked?: string] {
  for (let end = given.length; end > 0; end = given.lastIndexOf(':', end - 1))
    if (existsSync(given.slice(0, end))) return [given.slice(0, end), given.slice(end + 1) || undefined];
  return [given];
}

/** FILE, FILE:NAME for one array of an archive, or FILE:COLUMNS. It says what it read. */
export function readArray(given: string, wantsFactors = false): Promise<ReadArray> {
  const [path, asked] = splitPath(given);
  return readWith(path, async (bytes) => {
    const {
      format,
      names,
      name,
      array,
      holdsFactors = false,
    } = withoutFault(await examineAnyData(bytes, asked));
    if (!array)
      throw new InputError(
        `It holds several arrays: ${names.slice(0, 20).join(', ')}. Name one, as in ${path}:${names[0]}.`,
      );
    if (holdsFactors !== wantsFactors)
      throw new InputError(
        holdsFactors
          ? 'It holds exported factors. Give it as --factors.'
          : 'It holds no exported factors. Give a dense matrix as --matrix.',
      );
    console.error(
      `read ${given}: ${format}, ${names.length > 1 && !asked ? `its array ${name}, ` : ''}${array.rows} × ${array.cols}. ${array.notes?.join(' ') ?? ''}`.trimEnd(),
    );
    for (const warning of array.warnings ?? [])
      console.error(`warning: ${fileWarnings[fileWarnings.push(`${given}: ${warning}`) - 1]}`);
    return array;
  });
}

export function holdArray(array: FileContents, name: string): FileReference {
  const reference = referenceTo(array, name);
  loadedFiles.set(reference, array);
  return reference;
}

export async function loadFile(path: string, flag: string): Promise<FileReference> {
  return holdArray(await readArray(path, flag === 'factors'), basename(path));
}
