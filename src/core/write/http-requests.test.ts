import { expect, test } from 'vitest';
import { runK6 } from '../../../test/k6-stand-in.ts';
import { exported, oddPaths, requestTrace } from '../../../test/replays.ts';
import { range } from '../../../test/statistics.ts';

/** The stand-in for k6 sends nothing. */
const URL = 'http://target.invalid';
const k6 = (rows) => exported(requestTrace(rows), 'k6', { count: rows.length });
const ODD_PATHS = oddPaths('other.invalid');
const SHOP = [
  [0, 'GET', '/', 0],
  [0.0015, 'POST', '/cart', 5],
  [0.25, 'GET', '/item?id=1', 700],
  [3, 'DELETE', '/cart', 0],
];
const steady = (count) => range(count).map((i) => [i / 50, 'GET', '/', 0]);

test('k6 sends each request at its time, with its method, path and size', () => {
  const { text, notes } = k6(SHOP);
  const { sent, failed } = runK6(text, { URL: `${URL}/shop/?key=k` });
  expect(
    sent.map(({ ms, method, url, body, headers }) => [ms, method, url, body, headers['X-Burstlab-Bytes']]),
  ).toEqual([
    [1000, 'GET', `${URL}/shop/?key=k`, null, undefined],
    [1001.5, 'POST', `${URL}/shop/cart?key=k`, 'xxxxx', '5'],
    [1250, 'GET', `${URL}/shop/item?id=1&key=k`, null, '700'],
    [4000, 'DELETE', `${URL}/shop/cart?key=k`, null, undefined],
  ]);
  expect(failed).toEqual([]);
  expect(notes).toMatch(/2 requests can change or delete data/);
  expect(text).toMatch(/^\/\/ Take care: POST/m);
  expect(runK6(text, { URL, METHOD: 'GET' }).sent.map(({ method, body }) => [method, body])).toEqual(
    SHOP.map(() => ['GET', null]),
  );
});

test('no path leaves the target or becomes code, and no redirect is followed', () => {
  const { sent } = runK6(k6(ODD_PATHS.map(([path], i) => [i, 'GET', path, 0])).text, { URL });
  expect(sent.map(({ url, redirects }) => [url, redirects])).toEqual(
    ODD_PATHS.map(([, path]) => [URL + path, 0]),
  );
});

test('a tunnel, or noise in the place of a method, becomes a GET', () => {
  const { text, notes } = k6(['CONNECT', '`|\x16', 'PROPFIND'].map((method, i) => [i, method, '/', 0]));
  expect(runK6(text, { URL }).sent.map(({ method }) => method)).toEqual(['GET', 'GET', 'PROPFIND']);
  expect(notes).toMatch(/2 requests with CONNECT or no valid method/);
});

test('a name can be given a path', () => {
  const { text, notes } = k6([0, 1].map((i) => [i, 'GET', `kind ${i + 1}`, 0]));
  const { sent } = runK6(text.replace('new Map([])', "new Map([['kind 2', 'search']])"), { URL });
  expect(sent.map(({ url, tags }) => [url, tags.name])).toEqual([
    [URL, 'kind 1'],
    [`${URL}/search`, 'kind 2'],
  ]);
  expect(notes).toMatch(/2 requests with a name but no path/);
});

test.each([undefined, '', 'TARGET', 'http://', 'http:///a', 'ftp://target.invalid'])(
  'k6 refuses the target %j',
  (target) => expect(() => runK6(k6(SHOP).text, { URL: target })).toThrow(/Name the target/),
);

test('k6 keeps up with answers that take 2 s, and fails when it cannot or nothing answers', () => {
  const { text } = k6(steady(1000));
  const run = (status, ms, more) => runK6(text, { URL, ...more }, { status, ms });
  expect(run(200, 2000).failed).toEqual([]);
  expect(run(200, 8000)).toMatchObject({ failed: ['late_starts'], warnings: [expect.stringMatching(/VUS/)] });
  expect(run(200, 8000, { VUS: '400' }).failed).toEqual([]);
  expect(run(200, 8000, { VUS: '1' }).failed).toEqual(['late_starts', 'dropped_iterations']);
  expect(run(0, 0).failed).toEqual(['unanswered']);
  expect(() => run(200, 0, { VUS: 'many' })).toThrow(/VUS must be/);
});

test("a long export's users share one table, and its statistics have few names", () => {
  const { text, notes } = k6(range(3000).map((i) => [i / 50, 'GET', `/item/${i}`, 0]));
  const { sent, builds, vus } = runK6(text, { URL });
  expect([builds, vus, sent.at(-1).url]).toEqual([1, 200, `${URL}/item/2999`]);
  expect(new Set(sent.map(({ tags }) => tags.name)).size).toBe(101);
  expect(notes).toMatch(/count the rest \(2,900 requests\)/);
});

test("a name cannot set a Python file's encoding", () => {
  const { text } = exported(requestTrace(SHOP, 'coding: utf-7, coding=utf-7'), 'locust', { count: 4 });
  expect(text).not.toMatch(/coding[:=]/);
});
