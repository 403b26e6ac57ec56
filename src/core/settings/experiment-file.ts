// An experiment as a JSON file, with the user's arrays inside it. docs/formats.md describes it.

import { fromBase64, toBase64 } from '@exodus/bytes/base64.js';
import * as v from 'valibot';
import { InputError, messageOf } from '../errors';
import {
  describeFile,
  type FileContents,
  type FileReference,
  isReference,
  referencesIn,
  referenceTo,
} from '../kernels/files';
import { kernelSpecOf } from '../kernels/problem';
import { type Experiment, settingsOf } from './experiment';
import { FIELD_NAMES, FIELDS } from './fields';
import { withPresentNames } from './former-names';

const EXPERIMENT_VERSION = 1;
/** Past this, the text would be too long for a JavaScript string. */
const MAX_EMBEDDED_BYTES = 256e6;

const fileSchema = v.looseObject({
  version: v.optional(v.number(), EXPERIMENT_VERSION),
  params: v.optional(v.record(v.string(), v.union([v.number(), v.string()])), {}),
  files: v.optional(v.record(v.pipe(v.string(), v.check(isReference)), v.string()), {}),
});

function embeddedFile(reference: FileReference, base64: string): FileContents {
  const { name, rows, cols } = describeFile(reference);
  try {
    const data = new Float64Array(fromBase64(base64, { format: 'arraybuffer' }));
    if (referenceTo({ rows, cols, data }, name) === reference) return { rows, cols, data };
  } catch {
    // Reported below, like any other damage.
  }
  throw new InputError(`Its copy of ${name} is damaged.`);
}

export interface ExperimentFile {
  readonly settings: (readonly [name: string, value: unknown])[];
  readonly files: Map<FileReference, FileContents>;
}

export function readExperimentFile(text: string): ExperimentFile {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is not valid JSON: ${messageOf(error)}`);
  }
  const result = v.safeParse(fileSchema, json);
  if (!result.success || Array.isArray(json))
    throw new InputError(
      'It must be a JSON object like {"version": 1, "kernel": "fio-gauss", "n": 1024, "params": {"sigma2": 0.1}}.',
    );
  const { version, params, files, ...rest } = result.output;
  if (version !== EXPERIMENT_VERSION)
    throw new InputError(`It has version ${version}, and this release reads version ${EXPERIMENT_VERSION}.`);
  return {
    settings: [
      ...Object.entries(rest).map(
        ([name, value]) => [name, typeof value === 'string' ? withPresentNames(name, value) : value] as const,
      ),
      ...Object.entries(params).map(([name, value]) => ['param', `${name}=${value}`] as const),
    ],
    files: new Map(
      Object.entries(files).map(([reference, base64]) => [reference, embeddedFile(reference, base64)]),
    ),
  };
}

export function writeExperimentFile(
  experiment: Experiment,
  contentsOf: (reference: FileReference) => FileContents | undefined,
): string {
  const files = referencesIn(experiment).map((reference) => {
    const contents = contentsOf(reference);
    const { name } = describeFile(reference);
    if (!contents) throw new InputError(`The file ${name} is not here. Load it again.`);
    if (contents.data.byteLength > MAX_EMBEDDED_BYTES)
      throw new InputError(`${name} is too large to go inside an experiment file. Copy the command instead.`);
    const { buffer, byteOffset, byteLength } = contents.data;
    return [reference, toBase64(new Uint8Array(buffer, byteOffset, byteLength))] as const;
  });
  const settings = settingsOf(experiment).flatMap(([flag]) =>
    FIELD_NAMES.filter((name) => FIELDS[name].flag === flag).map((name) => [flag, experiment[name]] as const),
  );
  const json = {
    version: EXPERIMENT_VERSION,
    ...Object.fromEntries(settings),
    params: kernelSpecOf(experiment).params,
    ...(files.length > 0 && { files: Object.fromEntries(files) }),
  };
  return `${JSON.stringify(json, undefined, 2)}\n`;
}
