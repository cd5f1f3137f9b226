import { expect, test } from 'vitest';
import { blobSource } from '../core/read/byte-source.ts';
import { read } from './read.ts';
import { readingFigures, tellApart } from './reading-figures.ts';

async function figuresOf(header, row, options = {}) {
  const text = [header, ...Array.from({ length: 21 }, (_, i) => row(i))].join('\n');
  const { source, quantity } = await read(blobSource(new Blob([text]), 'file.csv'), options);
  return readingFigures(source, quantity, options.sum);
}

const hourly = (date) => (i) => `${date} ${String(i).padStart(2, '0')}:00,${89 + (i % 3)}`;

test.each([
  ['calls', {}, 'mean 90 calls/h'],
  ['calls', { sum: 3 }, 'mean 90 calls/h'],
  ['requests/s', {}, 'mean 90 requests/s'],
  ['Mbit/s', {}, 'mean 90 Mbit/s'],
])('the rate of a column of %s, with %j, is a %s', async (name, options, rate) => {
  expect(tellApart([await figuresOf(`time,${name}`, hourly('2024-03-14'), options)])).toEqual([rate]);
});

test('a series with no times has a rate once it has a slot', async () => {
  const rateOf = async (options) => tellApart([await figuresOf('requests', (i) => 89 + (i % 3), options)])[0];
  expect([await rateOf({}), await rateOf({ slot: 10, sum: 3 })]).toEqual([
    'mean 90 requests/slot',
    'mean 9 requests/s',
  ]);
});

test('readings with one rate are told apart by their start', async () => {
  const readings = await Promise.all(
    [{ dateOrder: 'dmy' }, { dateOrder: 'mdy', zone: 'Europe/Berlin' }].map((options) =>
      figuresOf('time,calls', hourly('01/02/2024'), options),
    ),
  );
  expect(tellApart(readings)).toEqual([
    'from 1 Feb 2024, 00:00 local time',
    'from 2 Jan 2024, 00:00 Europe/Berlin',
  ]);
});

test('readings are compared in one unit', async () => {
  const readings = await Promise.all(
    ['amount', 'rate'].map((meaning) => figuresOf('time,requests', hourly('2024-03-14'), { meaning })),
  );
  expect(tellApart(readings)).toEqual(['mean 1.5 requests/min', 'mean 5,400 requests/min']);
});
