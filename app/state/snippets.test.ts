import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { describeFile, isReference, referenceTo } from '../../src/core/kernels/files';
import { DEFAULTS } from '../../src/core/settings/experiment';
import { tool as run } from '../../src/core/tools/run/tool';
import { tool as spectrum } from '../../src/core/tools/spectrum/tool';
import { queryOf } from './query-string';
import { shellCommand } from './shell-words';
import { codeFor, commandFor } from './snippets';

const named = (name) => referenceTo({ rows: 1, cols: 1, data: new Float64Array(2) }, name);

test.each([
  [
    'bash',
    `'--phase=-x^2*w' --row-points 'cost $(1+1) %PATH%.csv' --row-data 'w=it'\\''s.txt' --n 64 --method auto --tol 1e-6`,
  ],
  [
    'PowerShell',
    `'--phase=-x^2*w' --row-points 'cost $(1+1) %PATH%.csv' --row-data 'w=it''s.txt' --n 64 --method auto --tol '1e-6'`,
  ],
])('a command for %s names each file as it is called', (shell, flags) => {
  const files = { rowPoints: named('cost $(1+1) %PATH%.csv'), rowData: `w=${named("it's.txt")}` };
  const experiment = { ...DEFAULTS, kernel: 'formula', phase: '-x^2*w', n: 64, ...files };
  expect(commandFor(run, experiment, shell)).toBe(`butterfly-playground run ${flags} --until spectra`);
});

test('a file whose name starts with a dash is no flag', () =>
  expect(commandFor(spectrum, { series: named('--out=a.csv') }, 'bash')).toBe(
    'butterfly-playground spectrum --series=--out=a.csv',
  ));

test('a picture, which no command can read, is refused with the way to take it along', () => {
  for (const copy of [commandFor, codeFor])
    expect(() => copy(run, { ...DEFAULTS, kernel: 'wave2d', image: named('painting') })).toThrow(
      /painting. Export the experiment/,
    );
});

test('PowerShell gets curly quotes doubled, control characters by number, and a straight quote only if it can pass one on', () => {
  expect(shellCommand(['a', 'it’s', 'b\nc'], 'PowerShell')).toBe(`a 'it’’s' ('b' + [char]10 + 'c')`);
  expect(shellCommand(['a', 'b" --out "c'], 'PowerShell')).toMatch(/^if \(.*\) \{ a 'b" --out "c' \} else/);
});

const WORDS = [
  ...['cost $(1+1) %PATH%.csv', "it's $HOME.csv", 'a "b" `c` \\d!', 'a b\\', '|xi| < 3', '~a,b', '=a', '@a'],
  ...['1e3', '1kb', '0x10', '007', '0.10', '--a=-1.5', '', '{a,b}', 'a\x1b[201~b', '😀 ‘a’ “b”', '\u202eab'],
  ...fc.sample(fc.string({ unit: fc.constantFrom(...'a1 \'"`$\\!#&|;()<>{}%^=,.:‘’‚‛“\t\n\r\x7f') }), {
    seed: 1,
    numRuns: 150,
  }),
];
const isInstalled = (program) => !spawnSync(program, ['--version']).error;

for (const [program, shell] of [
  ['bash', 'bash'],
  ['zsh', 'bash'],
  ['pwsh', 'PowerShell'],
])
  test.runIf(isInstalled(program))(`${program} hands every word to the program as it was`, () => {
    const folder = mkdtempSync(join(tmpdir(), 'butterfly-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const command = shellCommand(['echoed', ...WORDS], shell);
    expect(command).not.toMatch(/\p{Cc}/u);
    // npm installs a command as a script that passes on its arguments like this.
    const definition =
      shell === 'bash' ? 'echoed() { node echo.cjs "$@"; }' : 'function echoed { & node echo.cjs $args }';
    writeFileSync(join(folder, 'echo.cjs'), 'console.log(escape(JSON.stringify(process.argv.slice(2))))');
    writeFileSync(join(folder, 'pasted.ps1'), `${definition}\n${command}\n`);
    const { stdout } = spawnSync(program, ['pasted.ps1'], { cwd: folder, encoding: 'utf8' });
    expect(JSON.parse(unescape(stdout))).toEqual(WORDS);
  });

test('the longest name of a file is kept, and a longer one loses whole characters', () => {
  const longest = `${'字'.repeat(251)}.csv`;
  expect([isReference(named(longest)), describeFile(named(longest)).name]).toEqual([true, longest]);
  expect(describeFile(named(`${'😀'.repeat(200)}a`)).name).toMatch(/^😀+a$/u);
});

test('half of an emoji does not break an address', () =>
  expect(queryOf([['label', 'a😀'.slice(0, 2)]])).toBe('label=a%EF%BF%BD'));
