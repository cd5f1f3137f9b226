import { normal } from '../src/core/numeric/normal.ts';
import { randomStream } from '../src/core/numeric/random.ts';
import { lossDemand } from '../src/core/planning/forecast/demand.ts';
import { Timeline } from '../src/core/planning/forecast/timeline.ts';

export const HOUR = 3600;
export const DAY = 86_400;
/** A Monday's midnight. */
export const MONDAY = Date.parse('2024-01-01T00:00:00Z') / 1000;

export const daily = (hour) => 100 * (1 + 0.7 * Math.sin((2 * Math.PI * hour) / 24));
export const isWeekend = (hour) => Math.floor(hour / 24) % 7 >= 5;

/** A value for each hour: a shape times lognormal noise. */
export function hours(days, shape, noise, seed = 1) {
  const random = randomStream(seed, 'hours');
  return Float64Array.from(
    { length: 24 * days },
    (_, hour) => shape(hour) * Math.exp(noise * normal(random)),
  );
}

/** As the library takes a trace that has been read. */
export const hourlyTrace = (values, start = MONDAY, zone = 'UTC') => ({
  values,
  quantity: { of: 'count', unit: '', slot: HOUR, noun: 'requests' },
  clock: { start, zone, resolution: 1 },
  source: { notes: [], doubts: [] },
});

export const demandOf = (trace, target = { buffer: 0, loss: 0 }) =>
  lossDemand(new Timeline(trace), target, trace.values);

/** Half-hours from 08:00 to 16:00 on weekdays, from a Monday on, as a call centre exports them. */
export function callsCsv(days, callsAt = (halfHour) => 30 + 4 * halfHour) {
  const rows = Array.from({ length: days }, (_, day) => day)
    .filter((day) => !isWeekend(24 * day))
    .flatMap((day) =>
      Array.from({ length: 16 }, (_, i) => {
        const time = new Date(1000 * (MONDAY + day * DAY + 8 * HOUR + 1800 * i));
        return `${time.toISOString().slice(0, 16).replace('T', ' ')},${callsAt(i) + ((7 * day + 3 * i) % 5)}`;
      }),
    );
  return `Interval Start,Calls offered\n${rows.join('\n')}\n`;
}
