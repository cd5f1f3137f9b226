import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser.mjs';

// Not the workbench's own port, so that the tests can run while it is open.
const port = process.env.BURSTLAB_TEST_PORT ?? '8643';
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  workers: 2,
  fullyParallel: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL,
    viewport: { width: 1440, height: 900 },
    launchOptions: await launchOptions(),
    // It would hide requests from the tests; the offline test allows it.
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
  },
  webServer: { command: `node dist/lib/cli.js --port ${port}`, url: baseURL },
});
