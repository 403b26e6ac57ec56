import type { LaunchOptions } from '@playwright/test';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = [
  'chromium-headless-shell',
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'chrome',
];
const WINDOWS_ROOTS = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA];
const APPLICATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...WINDOWS_ROOTS.flatMap((root) => (root ? [join(root, 'Google/Chrome/Application/chrome.exe')] : [])),
];

function installedBrowser(): string | undefined {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((command) => join(folder, command)));
  return [...onPath, ...APPLICATIONS].find((path) => existsSync(path));
}

async function packagedBrowser(): Promise<string> {
  if (process.platform !== 'linux')
    throw new Error('No Chrome or Chromium was found. Install one, or set BUTTERFLY_BROWSER to its path.');
  // The package unpacks the shared libraries that a bare Linux lacks only when it believes it is on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const { default: chromium } = await import('@sparticuz/chromium');
  return chromium.executablePath();
}

/** BUTTERFLY_BROWSER (a path, or "packaged"), then an installed Chrome or Chromium, then the one from npm. */
export async function findBrowser(): Promise<LaunchOptions> {
  const setting = process.env.BUTTERFLY_BROWSER;
  if (setting && setting !== 'packaged' && !existsSync(setting))
    throw new Error(`BUTTERFLY_BROWSER is set to ${setting}, which does not exist.`);
  const executablePath =
    setting === 'packaged'
      ? await packagedBrowser()
      : setting || (installedBrowser() ?? (await packagedBrowser()));
  // Each new window would start a renderer for its address bar, which takes a core just as the page loads.
  return {
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup'],
  };
}
