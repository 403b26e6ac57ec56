// From the library's options to the settings that a link or the command line would give.
import { InputError } from '../core/errors';
import type { ReadArray } from '../core/formats/arrays';
import { type FileReference, holdFile, referenceTo } from '../core/kernels/files';
import { type Field, quoted, readFields, type ValuesOf } from '../core/settings/fields';
import { contentsOf } from '../core/formats/given-arrays';

type Fields = Readonly<Record<string, Field<unknown>>>;
export type Load = (name: string, value: never) => FileReference;

export function settingsFor(
  fields: Fields,
  options: object,
  load: Load,
  allowed: readonly string[] = Object.keys(fields),
): [string, unknown][] {
  return Object.entries(options).flatMap(([key, value]: [string, unknown]): [string, unknown][] => {
    if (!allowed.includes(key))
      throw new InputError(`There is no option ${quoted(key)}. The options are ${allowed.join(', ')}.`);
    const { flag, isFile, isFileList, isLiteral } = fields[key];
    if (isFileList && value !== undefined)
      return [
        [
          flag,
          Object.entries(value as object)
            .map(([name, values]) => `${name}=${load(name, values as never)}`)
            .join(),
        ],
      ];
    const isArray = isFile && !(isLiteral && typeof value === 'string');
    return value === undefined ? [] : [[flag, isArray ? load(key, value as never) : value]];
  });
}

/** Checks the options, and holds their arrays for as long as the action lasts. */
export function withOptions<Given extends Fields, Result>(
  fields: Given,
  options: object,
  action: (values: Partial<ValuesOf<Given>>, warnings: readonly string[]) => Result,
): Result {
  const drops: (() => void)[] = [];
  const warnings: string[] = [];
  const load: Load = (name, value) => {
    const contents: ReadArray = contentsOf(name, value);
    const reference = referenceTo(contents, name);
    drops.push(holdFile(reference, contents));
    warnings.push(...(contents.warnings ?? []));
    return reference;
  };
  try {
    const { values, problems } = readFields(fields, settingsFor(fields, options, load));
    if (problems.length > 0) throw new InputError(problems.join(' '));
    return action(values, warnings);
  } finally {
    for (const drop of drops) drop();
  }
}
