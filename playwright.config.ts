import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/find-browser.ts';

const browser = await findBrowser();

export default defineConfig({
  testDir: 'e2e',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  use: {
    // Each tab would otherwise start a process of its own.
    launchOptions: { ...browser, args: [...(browser.args ?? []), '--process-per-site'] },
    viewport: { width: 1280, height: 720 },
    permissions: ['clipboard-read', 'clipboard-write'],
    // Without a graphics card, each frame of an animation is painted by the processor.
    reducedMotion: 'reduce',
  },
});
