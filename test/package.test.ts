/** The package as users get it: packed, and installed alone in an empty project. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import manifest from '../package.json';
import { burstyCounts, lines, ROOT, startServer, workspace } from './built-cli.ts';

const { path, write } = workspace();
const command = path('user/node_modules/.bin/burstlab');

function succeed(program, args, folder = 'user') {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: path(folder), encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  // A copy without scripts is packed, since `prepare` would rebuild the files that other tests are running.
  for (const name of ['dist', 'LICENSE'])
    cpSync(join(ROOT, name), path(`source/${name}`), { recursive: true });
  write('source/package.json', JSON.stringify({ ...manifest, scripts: {} }));
  succeed('npm', ['pack'], 'source');
  mkdirSync(path('user'));
  write('user/package.json', '{ "type": "module" }');
  write('user/trace.txt', lines(burstyCounts(1000)));
  const tarball = path(`source/burstlab-${manifest.version}.tgz`);
  succeed('npm', ['install', '--offline', '--no-audit', '--no-fund', tarball]);
});

test('installs no other package', () => {
  expect(readdirSync(path('user/node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'burstlab',
  ]);
});

test('carries the licence of each package that it bundles', () => {
  const text = readFileSync(path('user/node_modules/burstlab/dist/lib/third-party-licenses.md'), 'utf8');
  const entries = text.split(/^## /m).slice(1);
  expect(entries.length).toBeGreaterThan(0);
  for (const entry of entries) expect(entry).toMatch(/copyright/i);
});

test('the command fits a trace', () => {
  succeed(command, ['fit', 'trace.txt', '--model', 'tes', '-o', 'model.json']);
  expect(JSON.parse(readFileSync(path('user/model.json'), 'utf8')).family).toBe('tes');
});

test('the command serves the page and its script', async () => {
  const { address, stop } = await startServer(command);
  try {
    const page = await (await fetch(address)).text();
    expect(page).toContain('<title>Burstlab</title>');
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(page);
    const response = await fetch(new URL(script, address));
    expect(response.headers.get('content-type')).toContain('text/javascript');
    expect(await response.text()).not.toBe('');
  } finally {
    await stop();
  }
});

test('a strict TypeScript project compiles against the library, and runs', () => {
  write(
    'user/use.ts',
    `import * as burstlab from 'burstlab';
    const trace: burstlab.Trace = await burstlab.readTrace(${JSON.stringify(lines(burstyCounts(200)))}, { as: 'series' });
    const model: burstlab.Model = burstlab.fit(trace, { family: burstlab.families[0].id });
    const values: Float64Array = burstlab.generate(model, { count: 10 });
    const statistics: burstlab.Statistics = burstlab.measure(values);
    const sizing: burstlab.Sizing = burstlab.size(model, { buffer: 10, loss: 0.01, replications: 1 });
    burstlab.queue(trace, { capacity: sizing.mean * 2 }).figures.loss.value?.toFixed();
    burstlab.calc('erlang-b', { servers: 2, load: 1 }).answer.trim();
    console.log(statistics.series.count, new burstlab.InputError('').name);
    // @ts-expect-error The types are real, and refuse this.
    export const wrong = () => burstlab.readTrace('', { as: 'table' });`,
  );
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  write('user/tsconfig.json', JSON.stringify({ compilerOptions, files: ['use.ts'] }));
  succeed(join(ROOT, 'node_modules/.bin/tsc'), []);
  expect(succeed(process.execPath, ['use.js'])).toBe('10 InputError\n');
});
