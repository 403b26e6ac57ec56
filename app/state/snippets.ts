// The present settings as a command, and as a program.

import { describeFile, isReference, referencesIn, withFileNames } from '../../src/core/kernels/files';
import { pointDataIn } from '../../src/core/kernels/point-data';
import { kernelSpecOf } from '../../src/core/kernels/problem';
import { settingsOfTraining } from '../../src/core/learning/training';
import { DEFAULTS, type Experiment, settingsOf } from '../../src/core/settings/experiment';
import { FIELDS } from '../../src/core/settings/fields';
import { FACTORIZE_FIELDS } from '../../src/core/settings/source';
import { experimentFor, type Route } from './route';
import { type Shell, shellCommand } from './shell-words';

/** The shell that commands are quoted for. No one way of quoting is safe in all of them. */
export const SHELL: Shell = /Windows/.test(globalThis.navigator?.userAgent ?? '') ? 'PowerShell' : 'bash';
export const COPY_COMMAND_LABEL = `Copy as command (${SHELL})`;

/** `words` are the command's name and any paths. */
export function commandLine(
  words: readonly string[],
  settings: readonly (readonly string[])[],
  shell = SHELL,
): string {
  // Nothing that starts with a dash may pass for a flag.
  const paths = words.map((word) => (word.startsWith('-') ? `./${word}` : word));
  const flags = settings.flatMap(([flag, value]) => {
    const text = withFileNames(value);
    return text === '' || text.startsWith('-') ? `--${flag}=${text}` : [`--${flag}`, text];
  });
  return shellCommand(['butterfly-playground', ...paths, ...flags], shell);
}

export function commandFor(route: Route): string {
  const settings =
    route.page === 'train'
      ? settingsOfTraining(route.training)
      : settingsOf(experimentFor(route.page, route.experiment, route.view));
  const { until } = experimentFor(route.page, route.experiment);
  // The command stops sooner than the page unless it is told.
  const all = route.page === 'train' || until !== DEFAULTS.until ? settings : [...settings, ['until', until]];
  return commandLine([route.page === 'train' ? 'train' : 'run'], all);
}

export function codeFor(experiment: Experiment): string {
  const { params } = kernelSpecOf(experiment);
  const given = new Set(settingsOf(experiment).map(([flag]) => flag));
  const literal = (value: unknown): string =>
    typeof value === 'string' && /^\w+=/.test(value) && referencesIn(value).length > 0
      ? `{ ${pointDataIn(value)
          .map(([name, file]) => `${name}: ${literal(file)}`)
          .join(', ')} }`
      : typeof value === 'string' && isReference(value)
        ? `readFileSync(${JSON.stringify(describeFile(value).name)})`
        : JSON.stringify(value);
  const options = FACTORIZE_FIELDS.filter((name) => given.has(FIELDS[name].flag)).map(
    (name) => `  ${name}: ${literal(experiment[name])},`,
  );
  return [
    ...(options.some((line) => line.includes('readFileSync('))
      ? ["import { readFileSync } from 'node:fs';"]
      : []),
    "import { factorize } from 'butterfly-playground';",
    '',
    'const k = factorize({',
    ...options,
    ...(Object.keys(params).length > 0 ? [`  params: ${JSON.stringify(params)},`] : []),
    '});',
    'const u = k.apply(new Float64Array(k.cols).fill(1));',
    'console.log(k.error, u.re[0], u.im[0]);',
    '',
  ].join('\n');
}
