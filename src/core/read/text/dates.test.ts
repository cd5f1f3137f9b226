import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseMoment, provenOrder } from '../../base/dates.ts';
import { Parsed } from './decimal.ts';
import { parseIsoDate } from './iso-date.ts';

it.each([
  '2024-01-31T15:04:05Z',
  '2024-01-31 16:04:05+01:00',
  '2024-01-31 10:04:05 -0500 EST',
  '2024-01-31 20:34:05+05:30',
  '2024-01-31 15:04:05+00',
  '2024/1/31 15:04:05',
  '20240131T150405Z',
  '20240131150405',
  '2024-01-31 16:04:05 GMT+1',
  '2024-01-31 15:04:05,000',
  '2024-01-31 16:04:05 +0100 CET m=+0.001',
  '2024-01-31T16:04:05+01:00[Europe/Berlin]',
  '2024-01-31 15:04:05-15:19:05',
  '31.01.2024, 15:04:05',
  '1/31/24 3:04:05 PM',
  '31-Jan-2024 15:04:05',
  'Wed, 31 Jan 2024 15:04:05 GMT',
  '[31/Jan/2024:08:04:05 -0700]',
  'Wed Jan 31 15:04:05 UTC 2024',
  'Jan 31, 2024 16:04:05.000000000 CET',
  'January 31st, 2024 at 3:04:05 pm',
  'Wed Jan 31 2024 16:04:05 GMT+0100 (Central European Standard Time)',
])('reads %s', (text) => {
  const moment = parseMoment(text);
  expect(moment[provenOrder(moment) ?? 'dmy']).toBe(Date.UTC(2024, 0, 31, 15, 4, 5) / 1000);
});

it.each(['2023-02-29', '2024-01-31 25:00', '13/13/2024', '10.2.1.2', '2024-01-31 10:00 XYZ', '12'])(
  'refuses %s',
  (text) => expect(parseMoment(text)).toBeNull(),
);

it('agrees with Date, from bytes and from text', () => {
  const dates = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true });
  fc.assert(
    fc.property(dates, (date) => {
      const text = date.toISOString();
      const [value, rest] = [Math.floor(date.getTime() / 1000), date.getUTCMilliseconds() / 1000];
      const parsed = new Parsed();
      expect(parseIsoDate(Buffer.from(text), 0, text.length, parsed)).toBe(true);
      expect(parsed).toMatchObject({ value, rest });
      expect(parseMoment(text)).toMatchObject({ dmy: value, fraction: rest });
    }),
    { seed: 1, numRuns: 1000 },
  );
});
