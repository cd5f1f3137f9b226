import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from './built-cli.ts';

test('the committed WebAssembly is what its source compiles to', () => {
  const { status, stderr } = spawnSync(process.execPath, ['build/wasm.mjs', '--check'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
