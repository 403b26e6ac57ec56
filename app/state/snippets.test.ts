import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { referenceTo } from '../../src/core/kernels/files';
import { commandLine, shellWord } from './snippets';

const named = (name) => referenceTo({ rows: 1, cols: 1, data: new Float64Array(2) }, name);

test('a command names a file as it is called, in quotes that cmd.exe knows too', () =>
  expect(
    commandLine(
      ['run'],
      [
        ['matrix', named('my data.csv:2-4@2')],
        ['row-data', `w=${named('wäge.txt')}`],
        ['phase', '-x^2 * (xi != 0)'],
      ],
    ),
  ).toBe(
    'butterfly-playground run --matrix "my data.csv:2-4@2" --row-data "w=wäge.txt" --phase="-x^2 * (xi != 0)"',
  ));

test
  .skipIf(process.platform === 'win32')
  .each(["it's $HOME.csv", 'a "b" `c` \\d!', '|xi| < 3', '~a,b', '50%.csv'])(
  'sh gets %s back whole',
  (word) =>
    expect(spawnSync('sh', ['-c', `printf %s ${shellWord(word, false)}`], { encoding: 'utf8' }).stdout).toBe(
      word,
    ),
);
