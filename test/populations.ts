/** Simulated users whose traffic is known for any number of them, to judge growth by. */
import { exponential } from '../src/core/numeric/random.ts';

export const series = (values, slot = 60) => ({
  values,
  quantity: { of: 'count', unit: '', slot },
  notes: [],
});

export function counted(times, slot, slots) {
  const values = new Float64Array(slots);
  for (const time of times) if (time >= 0 && time < slot * slots) values[Math.floor(time / slot)]++;
  return values;
}

/** Poisson times up to `duration`, at `rate` times a `shape` that is at most `peak`. */
export function poissonTimes(random, rate, duration, shape = (_time) => 1, peak = 1) {
  const times = [];
  for (let time = 0; (time += exponential(random) / (rate * peak)) < duration;)
    if (random() * peak < shape(time)) times.push(time);
  return Float64Array.from(times);
}

export const DAY = 86_400;
export const daily = (swing) => (time) => 1 + swing * Math.sin((2 * Math.PI * time) / DAY);

/**
 * Requests in each minute. Sessions start at `perMinute` times the shape, last from 1 to 60 minutes with a heavy tail,
 * and send 12 requests a minute; with `unequal`, an exponential number with that mean.
 */
export function sessions(
  random,
  perMinute,
  { days = 14, shape = daily(0.8), peak = 2, unequal = false } = {},
) {
  const values = new Float64Array(days * 1440);
  for (const start of poissonTimes(random, perMinute / 60, days * DAY, shape, peak)) {
    const end = Math.min(values.length, start / 60 + Math.min(60, (1 - random()) ** -0.6));
    const rate = unequal ? 12 * exponential(random) : 12;
    for (let at = start / 60; (at += exponential(random) / rate) < end;) values[Math.floor(at)]++;
  }
  return values;
}

/** The requests of users who send 10 a second for 2 s on average, and are then silent for 38 s. */
export function onOffTimes(random, users, duration) {
  const times = [];
  for (let user = 0; user < users; user++)
    for (let start = -200; (start += 38 * exponential(random)) < duration;) {
      const end = start + 2 * exponential(random);
      for (let at = start; (at += exponential(random) / 10) < Math.min(end, duration);)
        if (at >= 0) times.push(at);
      start = end;
    }
  return Float64Array.from(times).sort();
}
