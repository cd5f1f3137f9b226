import seedrandom from 'seedrandom';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../test/public-traces.ts';
import { test } from './workbench.ts';

/** Positive whole values with a lag-1 correlation near `memory`. */
export function wanderingValues(count = 4000, memory = 0.9) {
  const random = seedrandom('values');
  let level = 0;
  return Array.from({ length: count }, () =>
    Math.round(100 * Math.exp((level = memory * level + 0.5 * (random() - 0.5)))),
  );
}

/** Timestamps and sizes from a source that switches between 900 and 100 packets a second. */
export function burstyPackets(count = 30_000) {
  const random = seedrandom('packets');
  const rows = [];
  for (let time = 0, busy = false; rows.length < count;) {
    const [rate, leave] = busy ? [900, 6] : [100, 2];
    time -= Math.log(1 - random()) / (rate + leave);
    if (random() * (rate + leave) < leave) busy = !busy;
    else rows.push([time.toFixed(6), 64 + Math.floor(1400 * random())]);
  }
  return rows;
}

async function bytesPer10ms(bench) {
  await bench.choose('Quantity', 'Work (sizes) per slot');
  await bench.type('Slot', '10 ms');
  await bench.type('Unit', 'bytes');
}

function openPublic(bench, name) {
  test.skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  return bench.open(publicTrace(name));
}

/** The traces that each journey runs on. */
export const JOURNEY_TRACES = {
  'generated values': (bench) => bench.open('values.txt', wanderingValues().join('\n')),
  async 'generated packets'(bench) {
    await bench.open('packets.csv', ['time,length', ...burstyPackets()].join('\n'));
    await bytesPer10ms(bench);
  },
  'the public video trace': (bench) => openPublic(bench, 'series/video-vbr.txt'),
  async 'the public Ethernet trace'(bench) {
    await openPublic(bench, 'files/BC-pAug89-small.TL');
    await bytesPer10ms(bench);
  },
};

/** A dashboard's export, a row a minute from 18:00, whose headers say neither which is the traffic nor in what unit. */
export function dashboardExport(length = 240) {
  const time = (minute) => new Date(Date.UTC(2024, 2, 14, 18, minute)).toISOString();
  const rows = wanderingValues(length).map((value, i) => [time(i), value, 1 + (value % 10)]);
  return ['Time,web,mail', ...rows].join('\n');
}

/** A monitor's export of requests in each `slot` seconds: a daily swing, quieter weekends and noise. It ends on a Monday at 00:00. */
export function weeksOfDemand(weeks, slot, name = 'requests') {
  const random = seedrandom('demand');
  const start = Date.UTC(2024, 2, 4) - weeks * 7 * 86_400_000;
  const rows = Array.from({ length: (weeks * 7 * 86_400) / slot }, (_, i) => {
    const time = new Date(start + 1000 * slot * i);
    const daily = 1 - 0.7 * Math.cos((2 * Math.PI * slot * i) / 86_400);
    const weekly = time.getUTCDay() % 6 === 0 ? 0.5 : 1;
    return [time.toISOString(), Math.round(0.1 * slot * daily * weekly * (0.9 + 0.2 * random()))];
  });
  return [`time,${name}`, ...rows].join('\n');
}
