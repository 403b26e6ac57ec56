import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, messageOf } from '../core/errors';
import { refuseLarge, type ReadArray } from '../core/formats/arrays';
import { type Obstacle, purposeOf, suffixWith } from '../core/formats/table/choices';
import { referenceTo, type FileContents, type FileReference } from '../core/kernels/files';
import type { FileReaders } from '../workers/file-readers';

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

/** A command that reads no file starts sooner without them. */
export async function loadReaders(): Promise<FileReaders> {
  return (await import('../workers/file-readers')).fileReaders;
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
/** What the files that were read have lost, for the report. */
export const fileWarnings: string[] = [];

/** The longest start of it that is a file, and what follows that after a colon. */
export function splitPath(given: string): [path: string, asked?: string] {
  for (let end = given.length; end > 0; end = given.lastIndexOf(':', end - 1))
    if (existsSync(given.slice(0, end))) return [given.slice(0, end), given.slice(end + 1) || undefined];
  return [given];
}

/** Throws what stopped a reading, with the words of the command line that would settle it. */
export function refuseReading(
  given: string,
  { fault, question, names, name }: Obstacle & { readonly names: readonly string[]; readonly name?: string },
): never {
  const [path, asked] = splitPath(given);
  const word = (text: string): string => (/^[\w./:@,+-]+$/.test(text) ? text : `'${text}'`);
  const ways = question?.answers.map(({ label, flag, value }) => {
    const words = flag
      ? `--${flag}${value.startsWith('-') ? '=' : ' '}${word(value)}`
      : word(`${path}:${suffixWith(asked, names.length > 1 ? name : undefined, value)}`);
    return `\n  ${words}${label === value ? '' : `   ${label}`}`;
  });
  throw new InputError(
    fault ??
      (question
        ? `${question.text} Give one of:${ways?.join('')}`
        : `It holds several arrays: ${names.slice(0, 20).join(', ')}. Name one, as in ${word(`${path}:${names[0]}`)}.`),
  );
}

/** FILE, FILE:NAME for one array of an archive, or FILE:COLUMNS, as the setting `flag`. It says what it read. */
export function readArray(given: string, flag = 'vector'): Promise<ReadArray> {
  const [path, asked] = splitPath(given);
  const wantsFactors = flag === 'factors';
  return readWith(path, async (bytes) => {
    const data = await (await loadReaders()).readData(bytes, asked, purposeOf(flag));
    const { format, names, name, array = refuseReading(given, data), holdsFactors = false } = data;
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
  return holdArray(await readArray(path, flag), basename(path));
}
