import { expect, test } from 'vitest';
import { resolveSettings } from '../queue/resolved-settings.ts';
import { assumedSettings, serviceLawOf } from './queue-assumptions.ts';
import { resolveTarget } from './workspace-target.ts';

const TRAFFIC = {
  quantity: { of: 'count', unit: '', slot: 1 },
  mean: 10,
  deviation: 4,
  count: 5000,
  arrivalRate: 10,
  sizes: null,
  notes: [],
};

test.each([
  ['200ms', { service: 'deterministic', serviceTime: 0.2 }],
  ['exponential(3min)', { service: 'exponential', serviceTime: 180 }],
  ['2*erlang(4s, 3)', { service: 'erlang', serviceTime: 8, phases: 3 }],
  ['lognormal(2s, 1s)', { service: 'lognormal', serviceTime: 2, scv: 0.25 }],
  ['gamma(1s, 2s)', { service: 'hyperexponential', serviceTime: 1, scv: 4 }],
  // Its variance is 4/12 and its mean 2, which twelve phases match.
  ['uniform(1s, 3s)', { service: 'erlang', serviceTime: 2, phases: 12 }],
  ['50ms + 2ms*tokens', null],
  ['duration', null],
  ['1 +', null],
  ['0', null],
])('the service time %s', (text, law) => expect(serviceLawOf(text)).toEqual(law));

test.each(['exponential(2s)', 'duration'])(
  'with the service time %s, no assumption follows a setting',
  (service) => {
    const assumed = assumedSettings(TRAFFIC, resolveTarget(TRAFFIC, { service }), 'servers');
    const opening = resolveSettings(TRAFFIC, assumed, 1);
    expect((10 * opening.serviceTime) / opening.servers).toBeLessThanOrEqual(0.7);
    for (const change of [{ servers: 16 }, { serviceTime: 9 }, { link: 900 }, { length: 1e6 }])
      expect(resolveSettings(TRAFFIC, { ...assumed, ...change }, 1)).toEqual({ ...opening, ...change });
  },
);

test('the capacity and the link follow what the traffic needs, and the queue stays stable', () => {
  const rates = (needs) => assumedSettings(TRAFFIC, resolveTarget(TRAFFIC, {}), 'loss', needs);
  expect(rates({ capacity: 12, link: 20 })).toMatchObject({ capacity: 120, link: 1000 });
  expect(rates({ capacity: 0.9, link: 1 })).toMatchObject({ capacity: 11, link: 200 });
});

test('the assumed buffer holds still when slots are summed', () => {
  const summed = { ...TRAFFIC, quantity: { ...TRAFFIC.quantity, slot: 60 }, mean: 600 };
  expect(resolveTarget(summed, {}, { stepsInSlot: 60 }).buffer).toBe(resolveTarget(TRAFFIC, {}).buffer);
});
