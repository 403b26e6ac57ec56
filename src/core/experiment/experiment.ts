import * as v from 'valibot';
import { InputError } from '../errors';
import { dimensionOf, KERNELS } from '../kernels/catalogue';
import type { KernelSpec } from '../kernels/kernel';
import { FIELDS, type FieldValues, numeric, quoted, readFields, type Settings, writeFields } from './fields';

export const EXPERIMENT_VERSION = 1;

type Unset = 'order' | 'rank' | 'threads' | 'inverseTol' | 'race' | 'signal' | 'image';

/** The one value behind the URL, a saved file, the command line's flags and the worker's input. */
export interface Experiment extends Omit<FieldValues, Unset>, Partial<Pick<FieldValues, Unset>> {
  /** The kernel's parameters; those left out have their defaults. */
  readonly params: Readonly<Record<string, number>>;
}

/** The default n in one, two and three dimensions. */
export const USUAL_SIDES = [1024, 32, 16];

/** Ġ is not built in three dimensions, so these are the defaults there. */
export const THREE_DIMENSIONAL = { until: 'factorize', preconditioner: 'adjoint' } as const;

export const DEFAULTS: Experiment = {
  kernel: 'fio',
  params: {},
  n: 1024,
  method: 'auto',
  tol: 1e-6,
  sweeps: 'both',
  seed: 0,
  until: 'spectra',
  preconditioner: 'inverse',
  skeletonization: 'plain',
  noise: 0,
  solveTol: 1e-8,
  maxIterations: 2000,
};

/** Every setting that could be used, and a message for each that could not. */
export interface Reading {
  readonly experiment: Experiment;
  readonly problems: string[];
}

export function readParameters(
  kernel: string,
  assignments: unknown[],
  problems: string[],
): Record<string, number> {
  const { parameters } = KERNELS[kernel];
  const params: Record<string, number> = {};
  for (const assignment of assignments) {
    const [, name, text] = /^([^=]*)=(.*)$/s.exec(String(assignment)) ?? [];
    if (text === undefined) {
      problems.push(`param must be NAME=VALUE, not ${quoted(assignment)}.`);
    } else if (!Object.hasOwn(parameters, name)) {
      problems.push(
        `The kernel ${kernel} has no parameter ${quoted(name)}. It takes ${Object.keys(parameters).join(', ') || 'none'}.`,
      );
    } else {
      const { min, max } = parameters[name];
      const result = v.safeParse(v.pipe(numeric, v.minValue(min), v.maxValue(max)), text);
      if (result.success) params[name] = result.output;
      else problems.push(`${name} must be a number from ${min} to ${max}, not ${quoted(text)}.`);
    }
  }
  return params;
}

/** The only gate for settings. Later settings override earlier ones. */
export function readSettings(settings: Settings, defaults: Experiment = DEFAULTS): Reading {
  const { values, assignments, problems } = readFields(FIELDS, settings);
  const dimension = dimensionOf(values.kernel ?? defaults.kernel);
  const n = dimension === dimensionOf(defaults.kernel) ? defaults.n : USUAL_SIDES[dimension - 1];
  const experiment = { ...defaults, n, ...(dimension > 2 && THREE_DIMENSIONAL), ...values };
  return {
    experiment: { ...experiment, params: readParameters(experiment.kernel, assignments, problems) },
    problems,
  };
}

export function parseSettings(settings: Settings, defaults: Experiment = DEFAULTS): Experiment {
  const { experiment, problems } = readSettings(settings, defaults);
  if (problems.length > 0) throw new InputError(problems.join(' '));
  return experiment;
}

/** The settings that reproduce an experiment: the main four, and any other that is not at its default. */
export function settingsOf(experiment: Experiment): [name: string, value: string][] {
  return writeFields(FIELDS, experiment, DEFAULTS, ['kernel', 'n', 'method', 'tol']);
}

const fileSchema = v.looseObject({
  version: v.optional(v.number(), EXPERIMENT_VERSION),
  params: v.optional(v.record(v.string(), v.union([v.number(), v.string()])), {}),
});

/** The settings in a saved experiment: a JSON object with `version`, the flags' names and `params`. */
export function settingsOfFile(text: string): Settings {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`It is not valid JSON: ${(error as Error).message}`);
  }
  const result = v.safeParse(fileSchema, json);
  if (!result.success || Array.isArray(json)) {
    throw new InputError(
      'It must be a JSON object like {"version": 1, "kernel": "fio-gauss", "n": 1024, "params": {"sigma2": 0.1}}.',
    );
  }
  const { version, params, ...rest } = result.output;
  if (version !== EXPERIMENT_VERSION)
    throw new InputError(`It has version ${version}, and this release reads version ${EXPERIMENT_VERSION}.`);
  return [
    ...Object.entries(rest),
    ...Object.entries(params).map(([name, value]) => ['param', `${name}=${value}`] as const),
  ];
}

export function kernelSpecOf({
  kernel,
  n,
  params,
  seed,
}: Pick<Experiment, 'kernel' | 'n' | 'params' | 'seed'>): KernelSpec {
  const withDefaults = Object.entries(KERNELS[kernel].parameters).map(
    ([name, parameter]) => [name, params[name] ?? parameter.default] as const,
  );
  return { id: kernel, n, params: Object.fromEntries(withDefaults), seed };
}

const PHASES: readonly Experiment['until'][] = ['factorize', 'invert', 'solve', 'spectra'];

export function reaches({ until }: Experiment, phase: Experiment['until']): boolean {
  return PHASES.indexOf(until) >= PHASES.indexOf(phase);
}
