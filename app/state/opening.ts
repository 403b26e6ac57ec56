import { transfer } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../src/core/errors';
import { parseSettings, type Experiment } from '../../src/core/settings/experiment';
import { readExperimentFile, type ExperimentFile } from '../../src/core/settings/experiment-file';
import { refuseLarge } from '../../src/core/formats/arrays';
import type { DataFile } from '../../src/core/formats/read';
import { purposeOf } from '../../src/core/formats/table/choices';
import { decodeText } from '../../src/core/formats/text';
import { describeCrash, type Thread } from '../../src/workers/host';
import { fullHost } from './workers';
// A file on its way in: read in a worker of its own, and then shown before anything is done with it.

export type Role =
  'matrix' | 'rowPoints' | 'colPoints' | 'vector' | 'weights' | 'curve' | 'gather' | 'pointData';

export interface Opening {
  readonly file: File;
  /** What it was opened for. A dropped file has no role yet. */
  readonly role?: Role;
  /** What follows FILE: on the command line: the array, and the user's corrections. */
  readonly asked?: string;
  readonly data?: DataFile;
  readonly saved?: { readonly experiment: Experiment; readonly files: ExperimentFile['files'] };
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
  const bytes = new Uint8Array(await file.arrayBuffer());
  let thread: Thread | undefined;
  return new Promise<Result>((resolve, reject) => {
    thread = fullHost.spawn((...details) => reject(new Error(describeCrash(...details))));
    ask(thread.api, transfer(bytes, [bytes.buffer])).then(resolve, reject);
  }).finally(() => thread?.terminate());
}

async function read({ file, role, asked }: Opening): Promise<Pick<Opening, 'data' | 'saved'>> {
  refuseLarge(file.size);
  // Mathematica's lists start with a brace too.
  if (!/^\s*\{\s*("|\}|$)/.test(decodeText(new Uint8Array(await file.slice(0, 64).arrayBuffer()))))
    return {
      data: await readInWorker(file, async (api, bytes) =>
        api.readData(bytes, asked, role && purposeOf(role)),
      ),
    };
  const { settings, files } = readExperimentFile(decodeText(new Uint8Array(await file.arrayBuffer())));
  return { saved: { experiment: parseSettings(settings), files } };
}

export function openFile(file: File, role?: Role, asked?: string): void {
  const before = useOpening.getState().opening?.data;
  const data =
    asked === undefined
      ? undefined
      : before && { ...before, array: undefined, fault: undefined, question: undefined };
  const opening = { file, role, asked, data };
  useOpening.setState({ opening });
  const show = (more: Partial<Opening>): void => {
    if (useOpening.getState().opening === opening) useOpening.setState({ opening: { ...opening, ...more } });
  };
  read(opening).then(show, (error: unknown) => show({ error: messageOf(error) }));
}
