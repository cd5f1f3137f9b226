import { expect, test } from 'vitest';
import { snapped, stretchOf, windowOver } from './stretches.ts';
import { placeInWords, ticksOver } from './ticks.ts';

const [HOUR, DAY] = [3600, 86_400];
const axisFrom = (iso, zone, rest = {}) => ({
  timed: true,
  clock: { start: Date.parse(iso) / 1000, zone, resolution: 1, ...rest },
});
const labels = (...request) => ticksOver(...request).map(({ label }) => label);
const hours = (...request) => ticksOver(...request).map(({ at }) => at / HOUR);

test('ticks are round on the trace’s own clock, in a zone that is not a whole hour from UTC', () => {
  const axis = axisFrom('2024-03-14T16:00:00Z', 'Asia/Kolkata');
  expect(labels(axis, [0, 4 * HOUR], 4)).toEqual(['22:00', '23:00', '15 Mar', '01:00']);
  expect(hours(axis, [0, 4 * HOUR], 4)).toEqual([0.5, 1.5, 2.5, 3.5]);
});

test('the hour that is skipped in spring has no tick, and the one that is repeated in autumn has two', () => {
  const [spring, autumn] = ['2024-03-30T23:00:00Z', '2024-10-26T22:00:00Z'].map((iso) =>
    axisFrom(iso, 'Europe/Berlin'),
  );
  expect(labels(spring, [0, 4 * HOUR], 4)).toEqual(['31 Mar', '01:00', '03:00', '04:00', '05:00']);
  expect(labels(autumn, [0, 4 * HOUR], 4)).toEqual(['27 Oct', '01:00', '02:00', '02:00', '03:00']);
  expect(hours(autumn, [0, 8 * HOUR], 4)).toEqual([0, 2, 5, 7]);
});

test('days start at local midnight, so the one on which the clocks go forward has 23 hours', () => {
  const axis = axisFrom('2024-03-09T05:00:00Z', 'America/New_York');
  expect(hours(axis, [0, 3 * DAY], 3)).toEqual([0, 24, 47, 71]);
  expect(labels(axis, [0, 3 * DAY], 3)).toEqual(['Sat 9 Mar', 'Sun 10 Mar', 'Mon 11 Mar', 'Tue 12 Mar']);
});

test('longer stretches go by Mondays, months and years', () => {
  const axis = axisFrom('2023-11-15T00:00:00Z', 'UTC');
  expect(labels(axis, [0, 20 * DAY], 4)).toEqual(['Mon 20 Nov', 'Mon 27 Nov', 'Mon 4 Dec']);
  expect(labels(axis, [0, 100 * DAY], 4)).toEqual(['Dec 2023', 'Jan 2024', 'Feb 2024']);
  expect(labels(axis, [0, 1000 * DAY], 3)).toEqual(['Jan 2024', 'Jan 2025', 'Jan 2026']);
});

test('close up, ticks have seconds and their fractions, and the first has the date', () => {
  const axis = axisFrom('2024-03-14T08:59:59.750Z', null);
  expect(labels(axis, [0, 0.7], 4)).toEqual(['14 Mar, 08:59:59.8', '09:00:00.0', '09:00:00.2', '09:00:00.4']);
  expect(placeInWords(axis, 60.25, 1)).toBe('Thu 14 Mar 2024, 09:01:00');
});

test('no date is made up for a clock that lacks one, and a clock with time cut out is not used', () => {
  expect(labels(axisFrom('1970-01-01T23:00:00Z', null, { lacks: 'date' }), [0, 2 * HOUR], 2)).toEqual([
    '23:00',
    '00:00',
    '01:00',
  ]);
  expect(labels(axisFrom('2024-03-14T09:10:00Z', 'UTC', { spliced: true }), [0, 2 * HOUR], 2)).toEqual([
    '0 h',
    '1 h',
    '2 h',
  ]);
});

test('with no clock, ticks are the time since the start, or whole values', () => {
  expect(labels({ timed: true }, [0, 3400], 4)).toEqual(['0 min', '15 min', '30 min', '45 min']);
  expect(labels({ timed: true }, [100, 100.05], 3)).toEqual(['100 s', '100.02 s', '100.04 s']);
  expect(labels({ timed: false }, [0, 2500], 3)).toEqual(['0', '1,000', '2,000']);
  expect(labels({ timed: false }, [10, 12], 10)).toEqual(['10', '11', '12']);
});

test('a brush is written on the clock, unless that would be read as the other of a repeated hour', () => {
  const axis = axisFrom('2024-10-26T22:00:00Z', 'Europe/Berlin');
  const stretch = [2.5 * HOUR, 3.25 * HOUR];
  const window = windowOver(stretch, axis, DAY);
  expect(window).toEqual({ from: '2024-10-27 02:30', to: 3.25 * HOUR });
  expect(stretchOf(window, axis, DAY)).toEqual(stretch);
  expect(windowOver([0, DAY], axis, DAY)).toEqual({});
  expect(stretchOf({ from: '18:30' }, axis, DAY)).toEqual([19.5 * HOUR, DAY]);
});

test('a brush ends at a round time on the clock, or at the edge of a slot', () => {
  const axis = axisFrom('2024-03-14T09:00:07Z', 'UTC');
  expect(snapped({ ...axis, grain: 0 }, 1000, 50)).toBe(17 * 60 - 7);
  expect(snapped({ ...axis, grain: 300 }, 1000, 50)).toBe(900);
});
