// Flags for a table of settings.
import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { InputError } from '../core/errors';
import { isReference } from '../core/kernels/files';
import { CURVE_SEPARATOR } from '../core/kernels/named-curves';
import {
  complaintAbout,
  CURVE,
  type Field,
  quoted,
  readFields,
  settingText,
  type ValuesOf,
} from '../core/settings/fields';
import { loadedFiles, loadFile } from './files';

export type Options = Partial<Record<string, string>> & { param?: string[]; json?: boolean };
type Fields = Readonly<Record<string, Field<unknown>>>;

export function addPlainOptions(command: Command, fields: Fields, defaults: object): Command {
  for (const [name, { flag, help, allowed, isFile, isFileList }] of Object.entries(fields)) {
    if (isFileList) {
      command.option(`--${flag} <name=file>`, `${help}; may be repeated`, (item, earlier?: string) =>
        earlier ? `${earlier},${item}` : item,
      );
      continue;
    }
    const usual = (defaults as Record<string, string | number | undefined>)[name];
    command.option(
      `--${flag} <${isFile ? 'file' : 'value'}>`,
      `${help}${isFile ? '' : `: ${allowed}`}${usual === undefined ? '' : ` (default: ${settingText(usual)})`}`,
    );
  }
  return command;
}

/** With the kernel's parameters too. */
export function addFieldOptions(command: Command, fields: Fields, defaults: object): Command {
  return addPlainOptions(command, fields, defaults).option(
    '--param <name=value>',
    "one of the kernel's parameters; may be repeated",
    (value, earlier: string[] = []) => [...earlier, value],
  );
}

async function inTurn<Item>(
  items: readonly Item[],
  load: (item: Item) => string | Promise<string>,
): Promise<string[]> {
  const loaded: string[] = [];
  for (const item of items) loaded.push(await load(item));
  return loaded;
}

/** Paths in a setting become references to the files' contents. `locate` makes a path of each. */
export async function withFilesLoaded(
  { flag, isFile, isFileList, isLiteral }: Field<unknown>,
  value: string,
  locate = (path: string) => path,
): Promise<string> {
  const load = (path: string): string | Promise<string> =>
    isReference(path) && loadedFiles.has(path) ? path : loadFile(locate(path), flag);
  if (isFileList) {
    const items = value.split(/,(?=[a-z]\w*=)/i).map((item) => /^([a-z]\w*)=(.+)$/is.exec(item));
    if (items.includes(null)) throw new InputError(`${flag} must be NAME=FILE, not ${quoted(value)}.`);
    return (
      await inTurn(items as RegExpExecArray[], async ([, name, path]) => `${name}=${await load(path)}`)
    ).join();
  }
  if (!isLiteral) return isFile ? load(value) : value;
  // Names, vertices and files of curves may be mixed.
  const curves = existsSync(locate(value)) ? [value] : value.split(CURVE_SEPARATOR);
  const unknown = curves.find((one) => /^[a-z]*$/i.test(one) && !isLiteral(one) && !existsSync(locate(one)));
  if (unknown !== undefined) throw new InputError(complaintAbout(CURVE, unknown));
  return (await inTurn(curves, (one) => (isLiteral(one) ? one : load(one)))).join(CURVE_SEPARATOR);
}

export async function settingsFrom(
  fields: Fields,
  options: Options,
): Promise<[name: string, value: string][]> {
  const settings: [string, string][] = [];
  for (const [name, field] of Object.entries(fields))
    if (options[name] !== undefined) settings.push([field.flag, await withFilesLoaded(field, options[name])]);
  return [...settings, ...(options.param ?? []).map((assignment): [string, string] => ['param', assignment])];
}

export async function valuesFrom<Given extends Fields>(
  fields: Given,
  options: Options,
): Promise<Partial<ValuesOf<Given>>> {
  const { values, problems } = readFields(fields, await settingsFrom(fields, options));
  if (problems.length > 0) throw new InputError(problems.join(' '));
  return values;
}
