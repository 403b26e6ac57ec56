// Where results go: never over an input, in the format that the name promises, and whole or not at all.
import {
  accessSync,
  constants,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { ComputationError, InputError } from '../core/errors';
import type { FactorsFormat } from '../core/formats/factors';
import { CAUSES, explained, inputs } from './files';

/** A flag, the path that it was given, and the extensions that it writes. A path without one gets the first. */
export type Output = readonly [flag: string, path: string | undefined, extensions: readonly string[]];

export const FACTOR_FORMATS: readonly FactorsFormat[] = ['npz', 'mat'];
const MAX_LINKS = 40;

/** Where a write to the path lands, through any links, also those to a file that is not there yet. */
function targetOf(path: string): string {
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    target = join(realpathSync.native(dirname(target)), basename(target));
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(dirname(target), readlinkSync(target));
  }
  return target;
}

function isStream(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

/** The same for every name of one file: hard links too, and names that differ in case where that does not matter. */
function identityOf(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false, bigint: true });
  return found?.ino ? `${found.dev}:${found.ino}` : targetOf(path);
}

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Call it once every input is read, and before the run, so that no result is computed only to be lost. */
export function requireOutputs(outputs: readonly Output[]): void {
  const taken = new Map(inputs.map((path) => [identityOf(path), `the input ${path}`]));
  for (const [flag, path, extensions] of outputs) {
    if (path === undefined) continue;
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(CAUSES.EISDIR);
      if (isStream(path)) continue;
      accessSync(dirname(targetOf(path)), constants.W_OK);
    } catch (error) {
      throw explained('write', path, error);
    }
    const other = taken.get(identityOf(path));
    if (other)
      throw new InputError(
        `--${flag} ${path} names the same file as ${other}, which would be overwritten. Choose another name.`,
      );
    const extension = extensionOf(path);
    if (extension && !extensions.includes(extension))
      throw new InputError(
        `--${flag} writes .${extensions.join(' or .')}, and not .${extension}. Name the file so.`,
      );
    taken.set(identityOf(path), `--${flag}`);
  }
}

/** A failed write leaves any earlier file whole. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  if (isStream(path)) return writeFileSync(path, content);
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, content);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

export interface Results {
  /** Each path that was asked for, and what goes there. */
  readonly files: readonly (readonly [
    path: string | undefined,
    content: () => Uint8Array | string | undefined,
  ])[];
  /** For standard output. */
  readonly printed: string;
  /** Why they are not trusted, as a sentence. */
  readonly doubt?: string;
}

/** How every command ends. Results in doubt replace no file, and make the command fail. */
export async function deliver({ files, printed, doubt }: Results): Promise<void> {
  const kept: string[] = [];
  for (const [path, contentOf] of files) {
    if (path === undefined) continue;
    if (doubt && statSync(path, { throwIfNoEntry: false })?.isFile())
      kept.push(`${path} was left as it was.`);
    else {
      const content = contentOf();
      if (content !== undefined) writeWhole(path, content);
    }
  }
  await new Promise((resolve) => process.stdout.write(`${printed}\n`, resolve));
  if (doubt) throw new ComputationError([doubt, ...kept].join(' '));
}

export function factorsFormatOf(path: string | undefined): FactorsFormat | undefined {
  return path === undefined ? undefined : extensionOf(path) === 'mat' ? 'mat' : 'npz';
}
