// Which kernel some settings name, where they may name one of the user's own.

import { messageOf } from '../errors';
import { describeMistake, FORMULA_NAMES, mistakeIn, namesOf } from '../formula/formula';
import { definitionOf, KERNELS, ownSourceOf, type Source } from '../kernels/catalogue';
import { describeFile, type FileReference } from '../kernels/files';
import type { OwnSource } from '../kernels/kernel';
import { OWN_KERNELS } from '../kernels/own-kernels';

export const OWN_FIELDS = [...FORMULA_NAMES, 'dim', 'rowPoints', 'colPoints', 'matrix', 'factors'] as const;
export const NO_OWN_SOURCE: OwnSource = Object.fromEntries(OWN_FIELDS.map((name) => [name, undefined]));

type Given = OwnSource & { readonly kernel?: string };

function impliedDimension(given: Given): number {
  const isPlanar = (file: FileReference | undefined): boolean =>
    file !== undefined && Math.min(describeFile(file).rows, describeFile(file).cols) === 2;
  const namesAxes = namesOf(given).some((name) => /^xi?[12]$/.test(name));
  return namesAxes || isPlanar(given.rowPoints) || isPlanar(given.colPoints) ? 2 : 1;
}

function whyIncoherent(given: Given, kinds: string[]): string | undefined {
  const { kernel, entry, phase, amplitude, dim, rowPoints, colPoints } = given;
  if (kinds.length > 1 || (kinds.length === 1 && (kernel ?? kinds[0]) !== kinds[0]))
    return 'Give only one of kernel, a formula, matrix and factors.';
  if (kinds.length === 0 && kernel && !Object.hasOwn(KERNELS, kernel))
    return kernel === 'formula' ? 'A formula needs a phase or an entry.' : `Give the file, as ${kernel}.`;
  if (entry !== undefined && (phase ?? amplitude) !== undefined)
    return 'Give entry, or phase and amplitude, not both.';
  return kinds[0] !== 'formula' && (dim ?? rowPoints ?? colPoints)
    ? 'dim, row-points and col-points go with a formula: give phase or entry too.'
    : undefined;
}

/** The user's own kernel, if they gave one that can be used. Whatever is wrong goes into `problems`. */
export function readOwnSource(given: Given, problems: string[]): Source | undefined {
  const formulas = FORMULA_NAMES.filter((name) => given[name] !== undefined);
  const kinds = OWN_KERNELS.filter((kind) => (kind === 'formula' ? formulas.length > 0 : given[kind]));
  const incoherence = whyIncoherent(given, kinds);
  if (incoherence) problems.push(incoherence);
  if (incoherence || kinds.length === 0) return undefined;

  const dim = kinds[0] === 'formula' ? (given.dim ?? impliedDimension(given)) : undefined;
  const mistakes = formulas.flatMap((name) => {
    const mistake = mistakeIn(name, given[name] ?? '', dim ?? 1);
    return mistake ? describeMistake(name, given[name] ?? '', mistake) : [];
  });
  const source = { ...ownSourceOf({ ...given, kernel: kinds[0] }), kernel: kinds[0], dim };
  try {
    if (mistakes.length === 0) definitionOf(source);
  } catch (error) {
    mistakes.push(messageOf(error));
  }
  problems.push(...mistakes);
  return mistakes.length === 0 ? source : undefined;
}

/** The n that goes with the user's files, if there are any. */
export function impliedSize(source: Source): number | undefined {
  const { shape: { rows = 0, cols = 0 } = {}, dimension = 1 } = definitionOf(source);
  return Math.round(Math.max(rows, cols) ** (1 / dimension)) || undefined;
}

/** Whether files give both its rows and its columns, so that n changes neither. */
export function hasFixedShape(source: Source): boolean {
  const { shape } = definitionOf(source);
  return shape?.rows !== undefined && shape.cols !== undefined;
}

/** The kernel's name in a table or a message. */
export function kernelName(source: Source): string {
  return (source.matrix ?? source.factors) ? definitionOf(source).title : source.kernel;
}

/** All that the factors depend on, beside the kernel's parameters. */
export const FACTORIZE_FIELDS = [
  'kernel',
  ...OWN_FIELDS,
  'curve',
  'n',
  'method',
  'tol',
  'rank',
  'order',
  'sweeps',
  'precision',
  'check',
  'seed',
] as const;
