import { defineConfig } from 'vitest/config';

const SWEEPS = '{src,test}/**/*.full.test.ts';

const project = (name: string, include: string, more = {}) => ({
  extends: true as const,
  test: { name, include: [include], exclude: [SWEEPS], ...more },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', 'src/**/*.test.ts'),
      // These run the built command and package.
      project('built', 'test/**/*.test.ts'),
      project('full', SWEEPS, { exclude: [], testTimeout: 240_000 }),
    ],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // No test replaces a module, and loading the core again for each file takes a fifth of the run.
    isolate: false,
    maxWorkers: '100%',
  },
});
