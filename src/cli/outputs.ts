// Where results go: never over an input, in the format that the name promises, and whole or not at all.
import { extname } from 'node:path';
import { ComputationError, InputError } from '../core/errors';
import type { FactorsFormat } from '../core/formats/factors';
import { inputs } from './files';
import {
  cannotWrite,
  type Content,
  identityOf,
  isStream,
  print,
  requireWritable,
  wouldReplace,
  writeTo,
} from './writing';

/** A flag, the path that it was given, and the extensions that it writes. A path without one gets the first. */
export type Output = readonly [flag: string, path: string | undefined, extensions: readonly string[]];

export const FACTOR_FORMATS: readonly FactorsFormat[] = ['npz', 'mat'];

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Call it once every input is read, and before the run, so that no result is computed only to be lost. */
export function requireOutputs(outputs: readonly Output[]): void {
  const taken = new Map(inputs.map((path) => [identityOf(path), `the input ${path}`]));
  for (const [flag, path, extensions] of outputs) {
    if (path === undefined) continue;
    try {
      requireWritable(path);
    } catch (error) {
      throw new InputError(cannotWrite(path, error));
    }
    if (isStream(path)) continue;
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

export interface Results {
  /** Each path that was asked for, and what goes there. */
  readonly files: readonly (readonly [path: string | undefined, content: () => Content | undefined])[];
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
    if (doubt && wouldReplace(path)) kept.push(`${path} was left as it was.`);
    else {
      const content = contentOf();
      if (content !== undefined) await writeTo(path, content);
    }
  }
  await print(`${printed}\n`);
  if (doubt) throw new ComputationError([doubt, ...kept].join(' '));
}

export function factorsFormatOf(path: string | undefined): FactorsFormat | undefined {
  return path === undefined ? undefined : extensionOf(path) === 'mat' ? 'mat' : 'npz';
}
