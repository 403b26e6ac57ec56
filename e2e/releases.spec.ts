import { readFileSync } from 'node:fs';
import { expect, expectState, open } from './fixtures';
import { release, test } from './mock-host';

const SMALL = '#/factorize?n=64&until=factorize';
const firstScript = (page) => page.locator('script[type=module]').last().getAttribute('src');
const copiedPage = (page) => page.evaluate(async () => (await (await caches.match('./'))?.text()) ?? '');
const isCopied = (page, file) => page.evaluate(async (url) => Boolean(await caches.match(url)), file);

const isUpgraded = (page) =>
  page.evaluate(async () => {
    const { installing, waiting, active } = await navigator.serviceWorker.getRegistration();
    return !installing && !waiting && active.state === 'activated';
  });

async function visit(page, host) {
  await open(page, host.url + SMALL);
  const script = await firstScript(page);
  await expect.poll(() => copiedPage(page)).toContain(script);
  return script;
}

/** It needs a page's script and a worker's that the tab has not loaded yet. */
async function train(page) {
  await page.evaluate(() => (location.hash = '#/train?n=8'));
  await expect(page.getByRole('heading', { name: 'Target', exact: true })).toBeVisible();
  await expectState(page, 'done');
  await expect(page.getByRole('alert')).toHaveCount(0);
}

test("a tab of version 0.1's service worker keeps its scripts through a new release, until it closes", async ({
  page,
  context,
  host,
}) => {
  host.isolates = false;
  host.files['/service-worker.js'] = readFileSync('e2e/service-worker-0.1.txt');
  const oldScript = await visit(page, host);

  host.files = release('2');
  // Under a debugger, Chromium can stall a handover that meets a request, so the new worker comes once the page is quiet.
  const newWorker = host.files['/service-worker.js'];
  const second = await context.newPage();
  const isQuiet = open(second, host.url + SMALL).then(() => second.waitForTimeout(500));
  host.files['/service-worker.js'] = (response) =>
    isQuiet.then(() => response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(newWorker));
  await isQuiet;
  const newScript = await firstScript(second);
  expect(newScript).not.toBe(oldScript);
  expect(await second.evaluate(() => crossOriginIsolated)).toBe(true);
  await expect.poll(() => isUpgraded(page)).toBe(true);
  await expect.poll(() => copiedPage(page)).toContain(newScript);
  await train(page);
  expect(await firstScript(page)).toBe(oldScript);

  await page.close();
  await second.reload();
  await expect.poll(() => isCopied(second, oldScript)).toBe(false);
  host.close();
  await open(second, host.url + SMALL);
});

test('without a service worker, a tab moves to the new release and keeps its place', async ({
  page,
  host,
}) => {
  await open(page, host.url + SMALL);
  host.files = release('2');
  await train(page);
  expect(await firstScript(page)).toMatch(/-[\w-]{8}2\.js$/);
  await expect(page).toHaveURL(/#\/train\?n=8/);
});

test('the service worker leaves other pages, redirects and 404s as the host gives them', async ({
  page,
  host,
}) => {
  host.isolates = false;
  await visit(page, host);
  const headersOf = async (path) => (await page.goto(host.url + path)).headers();

  for (const colour of ['rgb(1, 2, 3)', 'rgb(4, 5, 6)']) {
    host.files['/notes.html'] = '<link rel="stylesheet" href="assets/notes.css"><p>Notes</p>';
    host.files['/assets/notes.css'] = `p { color: ${colour} }`;
    expect(await headersOf('notes.html')).not.toHaveProperty('cross-origin-embedder-policy');
    await expect(page.getByText('Notes')).toHaveCSS('color', colour);
  }

  host.files['/'] = (response) => response.writeHead(302, { Location: '/notes.html' }).end();
  await page.goto(host.url);
  await expect(page).toHaveURL(`${host.url}notes.html`);
  delete host.files['/'];
  expect((await page.goto(host.url)).status()).toBe(404);
  host.files['/'] = '<p>Another site</p>';
  expect(await headersOf('')).not.toHaveProperty('cross-origin-embedder-policy');
  host.files['/'] = (response) => response.writeHead(503).end();
  await open(page, host.url + SMALL);
});
