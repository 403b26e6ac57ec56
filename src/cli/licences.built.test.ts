import { readdirSync, readFileSync } from 'node:fs';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { packages } from '../../package-lock.json';
import { dependencies, engines } from '../../package.json';

const read = (file) => readFileSync(file, 'utf8');
const LICENCES = read('dist/site/licences.txt');
const sectionOf = (name) => LICENCES.split(/^#{80}\n/m).find((section) => section.startsWith(`${name} `));

/** Found in the text of the sources, so by another way than the build's. */
function packagesNamed() {
  const sources = ['app', 'lessons', 'src/core', 'src/workers', 'scripts']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((file) => /\.(tsx?|js|css|mdx)$/.test(file) && !/\.test\.|node-|^scripts.(?!pack-)/.test(file));
  const mentions = /(?:(?:from |import |import\(|url\()'|node_modules\/)((?:@[\w-]+\/)?[\w-]+)[/']/g;
  return new Set(sources.flatMap((file) => [...read(file).matchAll(mentions)].map(([, name]) => name)));
}

test('the site has the licence of each package that the page, its workers or its styles name', () => {
  const named = packagesNamed();
  expect([...named]).toEqual(expect.arrayContaining(['h5wasm', 'h5wasm-plugins', 'inter-ui', 'mnist']));
  // The site holds only parts of d3, only types of mdx, and from vega-datasets a record with its own licence.
  for (const name of ['butterfly-playground', 'd3', 'mdx', 'vega-datasets']) named.delete(name);
  for (const name of [...named, 'd3-scale', 'scheduler'])
    expect(sectionOf(name), name).toMatch(/permission|redistribution/i);
});

test.each([
  'The HDF Group',
  'Andrew Collette',
  'Marc Alexander Lehmann',
  'Design Science',
  'Scripps',
  'LeCun',
])('the site credits %s, whose work is inside another package', (holder) =>
  expect(LICENCES).toContain(holder),
);

test('the command and the library import their packages, and do not bundle them', () => {
  const code = readdirSync('dist/node')
    .map((file) => read(`dist/node/${file}`))
    .join();
  for (const name of Object.keys(dependencies))
    expect(new RegExp(`(from |import\\()"${name}["/]`).test(code), name).toBe(true);
});

test('each package that we install accepts each version of Node that we admit', () => {
  const refusing = Object.entries(packages)
    .filter(([, one]) => one.engines?.node && !subset(engines.node, one.engines.node))
    .map(([folder]) => folder);
  // The first is an optional binary for 32-bit Windows. Only KaTeX's own command loads the second, and we never run that.
  expect(refusing).toEqual([
    'node_modules/@img/sharp-win32-ia32',
    'node_modules/katex/node_modules/commander',
  ]);
});
