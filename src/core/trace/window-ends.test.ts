import { expect, test } from 'vitest';
import { range } from '../../../test/statistics.ts';
import { parseInput } from '../base/inputs.ts';
import { blobSource } from '../read/byte-source.ts';
import { readTrace } from '../read/read-trace.ts';
import { clockText } from './clock.ts';
import { SAMPLE_INPUTS } from './inputs.ts';
import { takeSample } from './sample.ts';

async function sample(rows, choice, options = {}, heldRows = Infinity) {
  const source = blobSource(new Blob([rows.join('\n')]), 'file');
  const { trace } = await readTrace(source, options, undefined, { ...choice, heldRows });
  expect('binned' in trace).toBe(heldRows < Infinity);
  return takeSample(trace, choice);
}

/** From 18:15 in Berlin, for ten hours. */
const START = Date.UTC(2024, 2, 14, 17, 15) / 1000;
const SECONDS = range(1200).map((i) => 30 * i + ((i * i * 7) % 29));
const LOG = SECONDS.map((seconds) => new Date(1000 * (START + seconds)).toISOString());
const SERIES = range(600).map((i) => `${new Date(1000 * (START + 60 * i)).toISOString()},${(i * i) % 17}`);
const BERLIN = { zone: 'Europe/Berlin' };

test.each([
  [
    { from: '18:30', to: '19:00' },
    { from: 900, to: 2700 },
  ],
  [
    { from: '6:30 pm', to: '01:15' },
    { from: 900, to: 25_200 },
  ],
  [{ from: '02:15' }, { from: 28_800 }],
  [
    { from: '18:00', to: '2024-03-15' },
    { from: 0, to: 20_700 },
  ],
  [
    { from: '2024-03-14 18:30', to: '2024-03-14T18:00Z' },
    { from: 900, to: 2700 },
  ],
  [
    { from: '2024-03-14 12:30-05:00', to: '18:00+00:00' },
    { from: 900, to: 2700 },
  ],
  [
    { from: '5min', to: '1.5 h' },
    { from: 300, to: 5400 },
  ],
])('%j is %j, held or binned, and in either order', async (window, seconds) => {
  for (const rows of [LOG, SERIES]) {
    const { values } = await sample(rows, { slot: 300, ...seconds });
    for (const [ordered, held] of [
      [rows, Infinity],
      [rows, 100],
      [rows.toReversed(), 100],
    ]) {
      const taken = await sample(ordered, { slot: 300, ...window }, BERLIN, held);
      expect(taken.values).toEqual(values);
      expect([taken.clock.start, taken.from]).toEqual([START + seconds.from, seconds.from]);
    }
  }
});

test("times are read in the file's own offset, and the note repeats them", async () => {
  const { clock, notes } = await sample(
    LOG.map((time) => time.replace('Z', '-05:00')),
    { from: '17:30', to: '18:00' },
  );
  expect(clockText(clock)).toBe('2024-03-14T17:30:00-05:00');
  expect(notes[0]).toBe(
    'Only the window from 2024-03-14T17:30:00-05:00 to 2024-03-14T18:00:00-05:00 is used.',
  );
});

test.each([
  [SECONDS, { from: '18:30' }, 'does not say when the trace starts'],
  [[3, 1, 4, 1, 5], { from: '2min' }, 'the series has no times'],
  [LOG, { from: '12:00' }, 'starts at 2024-03-15T12:00:00Z, but the trace ends at 2024-03-15T03:'],
  [LOG, { to: '2024-03-13' }, 'but the trace starts at 2024-03-14T17:15:00Z'],
  [LOG.map((time) => time.slice(0, -1)), { from: '18:30Z' }, 'name no zone'],
  [LOG.map((time) => time.slice(11, 19)), { from: '2024-03-14 18:30' }, 'have no date'],
])('refuses window %#', (rows, window, why) => expect(sample(rows, window)).rejects.toThrow(why));

test('typed ends: a bare number stays one, and 18:30 never becomes minutes', () => {
  const typed = ['90', '18:30', ' 5min', '-1', '25:00', '01/02/2024', 'soon'].map((text) =>
    parseInput(SAMPLE_INPUTS.from, text),
  );
  expect(typed).toEqual([90, '18:30', '5min', undefined, undefined, undefined, undefined]);
});
