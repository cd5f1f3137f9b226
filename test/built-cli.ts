/** Runs the built command line as a user would. `npm test` builds it first. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/lib/cli.js');

/** A folder that lasts as long as the test file, and the means to work in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'burstlab-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const run = (args, options = {}) =>
    spawnSync(process.execPath, [CLI, ...args.map(String)], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
      timeout: 50_000,
      ...options,
    });
  return {
    folder,
    run,
    burstlab: (...args) => run(args),
    path: (name) => join(folder, name),
    write: (name, content) => {
      writeFileSync(join(folder, name), content);
      return name;
    },
  };
}

/** Starts a server on a free port and waits for its address. */
export async function startServer(cli, args = [], env = process.env) {
  const child = spawn(process.execPath, [cli, '--port', '0', ...args], { env });
  const closed = once(child, 'close');
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [address] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    closed.then(() => Promise.reject(new Error(`The server ended: ${stderr}`))),
  ]);
  return {
    address,
    port: Number(new URL(address).port),
    stderr: () => stderr,
    stop: async () => {
      child.kill();
      await closed;
    },
  };
}

/** Counts from a source that switches between a quiet and a busy state, by the Park-Miller generator. */
export function burstyCounts(count) {
  let state = 12_345;
  const random = () => (state = (state * 16_807) % 2_147_483_647) / 2_147_483_647;
  let busy = false;
  return Array.from({ length: count }, () => {
    if (random() < 0.05) busy = !busy;
    return Array.from({ length: 60 }, random).filter((u) => u < (busy ? 0.3 : 0.05)).length;
  });
}

export const lines = (values) => `${values.join('\n')}\n`;
