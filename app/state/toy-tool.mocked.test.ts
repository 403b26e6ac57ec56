// The tool in test/toy has two files. With one line in each of two registries it gets all that the others have.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { cacheKeys, sharedStages } from '../../src/core/tools/admission';
import { readSavedExperiment } from '../../src/core/tools/saved-experiment';
import { nodeHost } from '../../src/workers/node-host';
import { commandFolder } from '../../test/command';
import { dense } from '../../test/naive';
import { tool } from '../../test/toy/tool';
import { ExperimentStore } from './experiment-store';
import { exportItems } from './export-items';
import { keepFile } from './files';
import { PAGES } from './pages';
import { formatRoute, parseRoute, routeFor } from './route';
import { settingsFor } from './tool-use';
import { engine } from './workers';

const IN_TOOLS = `toy: entry(() => import('../../../test/toy/tool'), () => import('../../../test/toy/runner')),`;
PAGES.toy = { title: 'Toy', tools: ['toy'] };

const browser = vi.hoisted(() => ({ spawn: vi.fn(), taken: [] }));
vi.mock('../../src/workers/browser-host', () => ({
  browserHost: { spawn: browser.spawn, cores: 1, canShareMemory: true },
}));
vi.mock('../plots/parts/download', () => ({
  download: (name, content) => browser.taken.push(content),
  copyText: (text) => browser.taken.push(text),
}));

const installed = join(commandFolder().folder, 'butterfly-playground');
const { cli, sh, node, write, text, path } = commandFolder(join(installed, 'cli.js'));

/** The product's own command, worker and Node entry, with the toy as the registry's only line. */
beforeAll(async () => {
  const registered = (code, id) =>
    id.endsWith('tools/registry.ts') ? code.replace(/^( +\w+: entry.*\n)+/m, IN_TOOLS) : undefined;
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [{ name: 'toy', enforce: 'pre', transform: registered }],
    build: {
      ssr: true,
      target: 'node20',
      outDir: installed,
      emptyOutDir: false,
      rolldownOptions: {
        input: { cli: 'src/cli/main.ts', node: 'src/cli/node.ts', worker: 'src/workers/node-worker.ts' },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
  symlinkSync(resolve('node_modules'), join(installed, 'node_modules'), 'junction');
  mkdirSync(path('node_modules'));
  symlinkSync(installed, path('node_modules/butterfly-playground'), 'junction');
  write(
    'node_modules/butterfly-playground/package.json',
    '{"type": "module", "exports": {"./node": "./node.js"}}',
  );
  browser.spawn.mockImplementation(nodeHost(pathToFileURL(join(installed, 'worker.js'))).spawn);
});
afterAll(() => engine.close());

const TOY = { tool };

function visit(query) {
  const store = new ExperimentStore(parseRoute(`#/toy?${query}`));
  const open = store.open(TOY);
  store.follow(TOY);
  const run = () => open.runs.getState().current;
  const ended = () =>
    vi.waitUntil(() => run().state !== 'running' && run(), { timeout: 60_000, interval: 10 });
  const take = async (label) => {
    const items = exportItems(open, settingsFor(TOY, store.settings.getState()));
    await items.find((item) => item.label.startsWith(label)).act();
    return browser.taken.pop();
  };
  return { store, open, run, ended, take };
}

test('its link runs it, and a change rewrites the link', async () => {
  const { store, ended } = visit('count=3');
  expect((await ended()).report.found).toBe(6);
  store.change(tool, { power: 2 });
  expect((await ended()).report.found).toBe(14);
  expect(formatRoute(store.settings.getState())).toBe('#/toy?count=3&power=2');
});

test('its command has its flags, help, outputs and exit status', () => {
  expect(cli('toy --help').stdout).toMatch(
    /Add up powers[^]*--count <value> +how many[^]*\(default: 4\)[^]*--endless +never[^]*--out <file>/,
  );
  expect(cli('toy --power 2 --out sum.txt')).toMatchObject({
    stderr: '',
    status: 0,
    stdout: 'The sum is 30.\n',
  });
  expect(cli('toy --limit 9 --out sum.txt')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('too large'),
  });
  expect(text('sum.txt')).toBe('30');
  expect(cli('toy --count 0')).toMatchObject({ status: 2, stderr: expect.stringContaining('count must be') });
});

test('its fields say what must run again', async () => {
  const { store, run, ended } = visit('count=3');
  const { id, settings } = await ended();
  const kept = (changes) =>
    sharedStages(cacheKeys(tool, { ...settings, ...changes }), cacheKeys(tool, settings));
  expect([kept({ count: 9 }), kept({ power: 2 })]).toEqual([[], ['build', 'prepare']]);
  store.change(tool, { limit: 1 });
  expect(run().id).toBe(id);
});

test('it waits for Run if it is costly, is refused if it does not fit, and stops', async () => {
  expect(visit('count=1e9').run()).toMatchObject({
    state: 'refused',
    message: expect.stringMatching(/8 GB of memory.*Lower count/),
  });
  const { store, open, run, ended } = visit('count=1e8&endless=true');
  expect(run().state).toBe('waiting');
  store.runNow(TOY);
  await vi.waitUntil(() => run().report.progress, { timeout: 60_000 });
  open.stop();
  expect(run().state).toBe('stopped');
  store.change(tool, { count: 2, endless: false });
  expect((await ended()).report.found).toBe(3);
});

test('its Export menu gives its output, and an experiment, a command and code that find the same', async () => {
  write('-5.csv', '2\n3\n');
  const numbers = keepFile(
    dense(2, 1, (row) => [2 + row, 0]),
    '-5.csv',
  );
  const { ended, take } = visit(`numbers=${numbers}&power=3`);
  await ended();
  expect(await take('The sum (.txt)')).toBe('35');
  expect(sh((await take('Copy as command')).replace('butterfly-playground', 'cli')).stdout).toBe(
    'The sum is 35.\n',
  );
  write('copied.mjs', await take('Copy as code'));
  expect(JSON.parse(node('copied.mjs').stdout).sum).toBe(35);
  write('saved.json', await take('Experiment'));
  expect(cli('toy --experiment saved.json').stdout).toBe('The sum is 35.\n');
  const saved = readSavedExperiment(text('saved.json'));
  expect(
    formatRoute(
      routeFor(
        saved.tool,
        saved.settings.map((pair) => pair.map(String)),
      ),
    ),
  ).toBe(`#/toy?numbers=${numbers}&power=3`);
});

async function endingsOf(...faults) {
  engine.close();
  browser.spawn.mockClear();
  const endings = [];
  for (const [onLeader, onHelper] of [...faults, ['nothing', 'nothing']]) {
    const { state, message } = await visit(`threads=2&on-leader=${onLeader}&on-helper=${onHelper}`).ended();
    endings.push([state, message]);
  }
  return endings;
}

test.each([
  ['trap', 'nothing', 'out of bounds'],
  ['bug', 'nothing', 'null'],
  ['trap', 'computation', 'out of bounds'],
])('a %s on a helper replaces the workers (on the leader: %s)', async (onHelper, onLeader, message) => {
  expect(await endingsOf([onLeader, onHelper])).toEqual([
    ['crashed', expect.stringContaining(message)],
    ['done', undefined],
  ]);
  expect(browser.spawn).toHaveBeenCalledTimes(4);
});

test('an error that a helper raises on purpose keeps its kind, and the workers', async () => {
  expect(await endingsOf(['nothing', 'input'], ['nothing', 'computation'])).toEqual([
    ['refused', 'Bad input.'],
    ['failed', 'No way on.'],
    ['done', undefined],
  ]);
  expect(browser.spawn).toHaveBeenCalledTimes(2);
});
