import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ROOT, startServer, workspace } from './built-cli.ts';

// A copy of the bundle beside a small site, with files outside the site that must stay out of reach.
const { folder, path, write } = workspace();
const cli = path('lib/cli.js');
let server;

beforeAll(async () => {
  for (const copy of ['lib', 'bare/lib']) cpSync(join(ROOT, 'dist/lib'), path(copy), { recursive: true });
  for (const name of ['site/assets', 'site-other']) mkdirSync(path(name), { recursive: true });
  write('package.json', '{ "type": "module" }');
  write('site/index.html', '<title>page</title>');
  for (const name of ['a.js', 'a.css', 'a b.svg', 'a.webmanifest']) write(`site/assets/${name}`, name);
  write('outside.txt', 'outside');
  write('site-other/outside.txt', 'outside');
  symlinkSync(path('outside.txt'), path('site/link.txt'));
  server = await startServer(cli);
});
afterAll(() => server.stop());

/** Sends the path as it is; fetch would tidy it first. */
async function ask(target, options = {}) {
  const sent = request({
    host: '127.0.0.1',
    port: server.port,
    path: target,
    agent: false,
    ...options,
  }).end();
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('prints its loopback address, and serves the page there', async () => {
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await ask('/?query')).toMatchObject({ status: 200, body: '<title>page</title>' });
});

test.runIf(process.platform === 'linux')('listens on 127.0.0.1 alone', () => {
  const port = server.port.toString(16).toUpperCase().padStart(4, '0');
  const listener = new RegExp(`(\\w+):${port} \\w+:0000 0A`, 'g');
  const sockets = readFileSync('/proc/net/tcp', 'utf8');
  expect([...sockets.matchAll(listener)].map(([, address]) => address)).toEqual(['0100007F']);
});

test.each([
  ['/', 'text/html; charset=utf-8'],
  ['/assets/a.js', 'text/javascript; charset=utf-8'],
  ['/assets/a.css', 'text/css; charset=utf-8'],
  ['/assets/a%20b.svg', 'image/svg+xml'],
  ['/assets/a.webmanifest', 'application/manifest+json'],
])('%s is %s', async (target, type) => {
  expect((await ask(target)).headers).toMatchObject({
    'content-type': type,
    'x-content-type-options': 'nosniff',
  });
});

test('answers HEAD without a body, and refuses other methods', async () => {
  const head = await ask('/', { method: 'HEAD' });
  expect(head).toMatchObject({ status: 200, headers: { 'content-length': '19' }, body: '' });
  expect(await ask('/', { method: 'POST' })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
});

test.each([
  '/absent.js',
  '/assets',
  '/assets/',
  '/index.html/more',
  '/../outside.txt',
  '/%2e%2e/outside.txt',
  '/assets/..%2f..%2foutside.txt',
  '/..%5coutside.txt',
  '/../site-other/outside.txt',
  '/link.txt',
])('%s is not found', async (target) => expect((await ask(target)).status).toBe(404));

test('survives malformed addresses', async () => {
  for (const target of ['/%', '/%ff', '/%00', '*']) expect((await ask(target)).status).toBe(400);
  expect((await ask(`/${'a'.repeat(5000)}`)).status).toBe(404);
  expect((await ask('/')).status).toBe(200);
});

test.each([
  ['localhost:9000', 200],
  ['other.example', 403],
  ['localhost.other.example', 403],
  ['127.0.0.1.other.example:80', 403],
])('the Host header %s gets %i', async (host, status) => {
  expect((await ask('/', { headers: { host } })).status).toBe(status);
});

const runToEnd = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 50_000 });

test('a taken port exits 1 and names --port', () => {
  const { status, stdout, stderr } = runToEnd(cli, '--port', String(server.port));
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/already in use.*--port/);
});

test('a missing site exits 1 and says how to build it', () => {
  const { status, stderr } = runToEnd(path('bare/lib/cli.js'), '--port', '0');
  expect(status).toBe(1);
  expect(stderr).toContain('npm run build');
});

test.runIf(process.platform === 'linux')(
  '--open hands the address to the desktop, or says that it cannot',
  async () => {
    chmodSync(path(write('xdg-open', `#!/bin/sh\necho "$1" > "${path('opened')}"\n`)), 0o755);
    const withDesktop = await startServer(cli, ['--open'], { PATH: folder, DISPLAY: ':0' });
    const without = await startServer(cli, ['--open'], { PATH: folder });
    try {
      await vi.waitFor(() => {
        expect(readFileSync(path('opened'), 'utf8')).toBe(`${withDesktop.address}\n`);
        expect(without.stderr()).toContain('No browser could be opened');
      }, 30_000);
      expect((await fetch(without.address)).status).toBe(200);
    } finally {
      await Promise.all([withDesktop.stop(), without.stop()]);
    }
  },
);
