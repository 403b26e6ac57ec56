// The present settings as a command, and as a program.

import { describeFile, isReference, referencesIn } from '../../src/core/kernels/files';
import { pointDataIn } from '../../src/core/kernels/point-data';
import { kernelSpecOf } from '../../src/core/kernels/problem';
import { settingsOfTraining } from '../../src/core/learning/training';
import { DEFAULTS, type Experiment, settingsOf } from '../../src/core/settings/experiment';
import { FIELDS } from '../../src/core/settings/fields';
import { FACTORIZE_FIELDS } from '../../src/core/settings/source';
import { experimentFor, type Route } from './route';

/** Double quotes mean the same to sh, cmd.exe and PowerShell, unless they hold what one of those expands. */
export function shellWord(
  given: string,
  isWindows = /Windows/.test(globalThis.navigator?.userAgent ?? ''),
): string {
  const text = given.replace(/[\t\r\n]+/g, ' ');
  if (/^[\w.:=+/-]+$/.test(text)) return text;
  if (isWindows || !/["$`\\]|!(?!=)/.test(text)) return `"${text.replaceAll('"', '""')}"`;
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

export function commandLine(words: readonly string[], settings: readonly (readonly string[])[]): string {
  const flags = settings.map(([flag, value]) => {
    const word = shellWord(
      referencesIn(value).reduce((text, file) => text.replace(file, () => describeFile(file).name), value),
    );
    return `--${flag}${value.startsWith('-') ? '=' : ' '}${word}`;
  });
  return ['butterfly-playground', ...words.map((word) => shellWord(word)), ...flags].join(' ');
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
