import { expect, test } from 'vitest';
import { fgn } from '../../../../test/fgn.ts';
import { VALUES } from '../../../../test/odd-data.ts';
import { range } from '../../../../test/statistics.ts';
import { measured } from '../burstiness/traffic-forms.ts';
import { stationarity } from './stationarity.ts';

test.each([0.5, 0.7, 0.9])(
  'long memory alone (H = %d) is seldom taken for a change, and never for a cycle',
  (h) => {
    const found = range(60).map((seed) => stationarity(measured(fgn(h, 2048, seed), VALUES)));
    // The tests aim at under 2% false alarms; 7 in 60 then happens twice in 10,000 runs.
    expect(found.filter(({ steady }) => !steady).length).toBeLessThan(7);
    expect(found.flatMap(({ cycles }) => cycles)).toEqual([]);
  },
);
