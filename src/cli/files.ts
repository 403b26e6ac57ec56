import {
  accessSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../core/errors';
import { refuseLarge, type ReadArray } from '../core/formats/arrays';
import type { FactorsFormat } from '../core/formats/factors';
import { readData } from '../core/formats/read';
import { referenceTo, type FileContents, type FileReference } from '../core/kernels/files';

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
    refuseLarge(statSync(path).size);
    return parse(readFileSync(path));
  } catch (error) {
    throw explained('read', path, error);
  }
}

/** Checked before a run, so that no result is computed only to be lost. */
function requireWritable(path: string): void {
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
export const loadedFiles = new Map<FileReference, FileContents>();
/** Doubts about the files that were read, for the report. */
export const fileWarnings: string[] = [];

/** FILE, or FILE:NAME for one array of an archive. It says what it read. */
export function readArray(given: string, wantsFactors = false): ReadArray {
  const [, path = given, name] = existsSync(given) ? [] : (/^(.+):([^:/\\]+)$/.exec(given) ?? []);
  return readWith(path, (bytes) => {
    const { format, names, array, holdsFactors = false } = readData(bytes, name);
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
      `read ${given}: ${format}, ${array.rows} × ${array.cols}. ${array.notes?.join(' ') ?? ''}`.trimEnd(),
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

export function loadFile(path: string, flag: string): FileReference {
  return holdArray(readArray(path, flag === 'factors'), basename(path));
}

/** Checks where results go: nowhere that an input or another result is. */
export function requireOutputs(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const identityOf = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const taken = inputs.flatMap((path) =>
    path === undefined ? [] : [path, path.replace(/:[^:/\\]+$/, '')].map(identityOf),
  );
  for (const path of outputs.filter((one) => one !== undefined)) {
    if (taken.includes(identityOf(path)))
      throw new InputError(`${path} is named twice, and would be overwritten. Choose another name.`);
    requireWritable(path);
    taken.push(identityOf(path));
  }
}

export function factorsFormatOf(path: string | undefined): FactorsFormat | undefined {
  return path === undefined ? undefined : /\.mat$/i.test(path) ? 'mat' : 'npz';
}
