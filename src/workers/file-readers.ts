// Reading a file of any format, for the page's worker and for the command.
import { withAnyFile } from '../core/formats/open-any';
import { type DataFile, examineData } from '../core/formats/read';
import type { Purpose } from '../core/formats/table/choices';
import { examineSeries, type SeriesFile } from '../core/series/reading/read-series';
import type { ReadingChoices } from '../core/series/reading/settings';

/** `asked` is what follows FILE: on the command line. */
export const fileReaders = {
  readData: (bytes: Uint8Array, asked?: string, purpose?: Purpose): Promise<DataFile> =>
    withAnyFile(bytes, (file) => examineData(file, asked, purpose)),
  readSeries: (bytes: Uint8Array, asked: string | undefined, choices: ReadingChoices): Promise<SeriesFile> =>
    withAnyFile(bytes, (file) => examineSeries(file, asked, choices)),
};

export type FileReaders = typeof fileReaders;
