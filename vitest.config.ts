import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // No test replaces a module, and loading the core again for each file takes a fifth of the run.
    isolate: false,
    maxWorkers: '100%',
  },
});
