// A file on its way in: read in a worker of its own, and then shown before anything is done with it.
import { transfer } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../src/core/errors';
import { refuseLarge } from '../../src/core/formats/arrays';
import type { DataFile } from '../../src/core/formats/read';
import { purposeOf } from '../../src/core/formats/table/choices';
import { decodeText } from '../../src/core/formats/text';
import { describeFile, type FileReference, referencesIn } from '../../src/core/kernels/files';
import { readSavedExperiment, type SavedExperiment } from '../../src/core/tools/saved-experiment';
import { describeCrash, type Thread } from '../../src/workers/host';
import { mainStore } from './experiment-store';
import { heldFile } from './files';
import { settingsOnPage } from './route';
import { host } from './workers';

/** What an array can be in the main experiment. */
export type ExperimentRole = 'matrix' | 'rowPoints' | 'colPoints' | 'vector' | 'weights' | 'pointData';

/** A setting of any tool that a file can be given to. */
export interface FileUse {
  readonly flag: string;
  readonly label: string;
  readonly take: (file: FileReference) => void;
}

/** A file that the page's settings name, and that this browser does not have. */
export interface MissingFile {
  readonly flag: string;
  readonly reference: FileReference;
  /** What followed FILE: when it was read, if the file that is opened has its name. */
  readonly asked?: string;
}

export interface Opening {
  readonly file: File;
  /** What it was opened for. A dropped file may have no role yet. */
  readonly role?: ExperimentRole | FileUse;
  readonly missing?: MissingFile;
  /** What follows FILE: on the command line: the array, and the user's corrections. */
  readonly asked?: string;
  readonly data?: DataFile;
  readonly saved?: SavedExperiment;
  readonly error?: string;
}

export const useOpening = create<{ opening?: Opening; series?: File }>(() => ({}));

/** The Spectrum page reads it. */
export function openSeries(file: File | undefined): void {
  useOpening.setState({ opening: undefined, series: file });
}

export function closeOpening(): void {
  useOpening.setState({ opening: undefined });
}

export async function readInWorker<Result>(
  file: File,
  ask: (api: Thread['api'], bytes: Uint8Array) => Promise<Result>,
): Promise<Result> {
  refuseLarge(file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  let thread: Thread | undefined;
  return new Promise<Result>((resolve, reject) => {
    thread = host.spawn((...details) => reject(new Error(describeCrash(...details))));
    ask(thread.api, transfer(bytes, [bytes.buffer])).then(resolve, reject);
  }).finally(() => thread?.terminate());
}

const textOf = async (blob: Blob): Promise<string> => decodeText(new Uint8Array(await blob.arrayBuffer()));

/** Mathematica's lists start with a brace too. */
export async function isSavedExperiment(file: File): Promise<boolean> {
  return /^\s*\{\s*("|\}|$)/.test(await textOf(file.slice(0, 64)).catch(() => ''));
}

async function read({ file, role, missing, asked }: Opening): Promise<Pick<Opening, 'data' | 'saved'>> {
  refuseLarge(file.size);
  if (await isSavedExperiment(file)) return { saved: readSavedExperiment(await textOf(file)) };
  const flag = missing?.flag ?? (typeof role === 'string' ? role : role?.flag);
  return {
    data: await readInWorker(file, (api, bytes) =>
      api.readData(bytes, asked, flag === undefined ? undefined : purposeOf(flag)),
    ),
  };
}

/** The one with this file's name, or else the one of this setting, or without a setting any. */
export function missingFileFor(file: File, wanted?: string): MissingFile | undefined {
  const missing = settingsOnPage(mainStore.settings.getState()).flatMap(([flag, value]) =>
    referencesIn(value).flatMap((reference) =>
      heldFile(reference) ? [] : { flag, reference, name: describeFile(reference).name },
    ),
  );
  const named = missing.find(({ name }) => name === file.name || name.startsWith(`${file.name}:`));
  if (named) return { ...named, asked: named.name.slice(file.name.length + 1) || undefined };
  return missing.find(({ flag }) => flag === (wanted ?? flag));
}

function show(opening: Opening): void {
  useOpening.setState({ opening });
  const add = (more: Partial<Opening>): void => {
    if (useOpening.getState().opening === opening) useOpening.setState({ opening: { ...opening, ...more } });
  };
  read(opening).then(add, (error: unknown) => add({ error: messageOf(error) }));
}

export function openFile(file: File, role?: Opening['role']): void {
  const missing = missingFileFor(file, typeof role === 'string' ? role : role?.flag);
  show({ file, role, missing, asked: missing?.asked });
}

/** The same file with other choices. Its preview stays meanwhile. */
export function readAgain({ file, role, missing, data }: Opening, asked: string | undefined): void {
  show({
    file,
    role,
    missing,
    asked,
    data: data && { ...data, array: undefined, fault: undefined, question: undefined },
  });
}
