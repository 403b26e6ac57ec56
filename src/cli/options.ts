// Flags for a table of settings.
import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { InputError } from '../core/errors';
import { CURVE_SEPARATOR } from '../core/kernels/named-curves';
import {
  complaintAbout,
  CURVE,
  type Field,
  readFields,
  settingText,
  type ValuesOf,
} from '../core/settings/fields';
import { loadFile } from './files';

export type Options = Partial<Record<string, string>> & { param?: string[]; json?: boolean };
type Fields = Readonly<Record<string, Field<unknown>>>;

export function addPlainOptions(command: Command, fields: Fields, defaults: object): Command {
  for (const [name, { flag, help, allowed, isFile }] of Object.entries(fields)) {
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

/** Names, vertices and files may be mixed. */
function curvesIn(list: string, isLiteral: (text: string) => boolean): string {
  const curves = existsSync(list) ? [list] : list.split(CURVE_SEPARATOR);
  const unknown = curves.find((one) => /^[a-z]*$/i.test(one) && !isLiteral(one) && !existsSync(one));
  if (unknown !== undefined) throw new InputError(complaintAbout(CURVE, unknown));
  return curves.map((one) => (isLiteral(one) ? one : loadFile(one, CURVE.flag))).join(CURVE_SEPARATOR);
}

/** A path becomes a reference to the file's contents. */
export function settingsFrom(fields: Fields, options: Options): [name: string, value: string][] {
  const given = Object.entries(fields).flatMap(([name, { flag, isFile, isLiteral }]): [string, string][] => {
    const value = options[name];
    return value === undefined
      ? []
      : [[flag, isLiteral ? curvesIn(value, isLiteral) : isFile ? loadFile(value, flag) : value]];
  });
  return [...given, ...(options.param ?? []).map((assignment): [string, string] => ['param', assignment])];
}

export function valuesFrom<Given extends Fields>(fields: Given, options: Options): Partial<ValuesOf<Given>> {
  const { values, problems } = readFields(fields, settingsFrom(fields, options));
  if (problems.length > 0) throw new InputError(problems.join(' '));
  return values;
}
