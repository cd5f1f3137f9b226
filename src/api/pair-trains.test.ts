import { describe, expect, test } from 'vitest';
import { expectMean, range } from '../../test/statistics.ts';
import { pairTrains } from '../core/measure/burstiness/pair-trains.ts';
import { summarise } from '../core/measure/summary.ts';
import { trainsCutAt } from '../core/models/families/on-off/pair-trains-fit.ts';
import { fitFamily, modelMoments, simulate } from '../core/models/model.ts';
import { runningSum } from '../core/trace/sample.ts';
import { fit, measure, readTrace, stringifyModel } from '../index.ts';
import { fitTargetOf } from './models.ts';
import { sampleIn } from './read.ts';

const GAPS = { of: 'gaps', unit: 's', slot: null };
const read = (header, rows, options) =>
  readTrace([header, ...rows].join('\n'), { as: 'times', pairs: true, ...options });

const TRAIN = { cars: 6, intercar: 0.05, intertrain: 4 };
/** Pairs that each send such trains for 500 s. */
function traffic(pairs, seed) {
  const rows = range(pairs).flatMap((pair) => {
    const times = runningSum(
      simulate({ family: 'trains', quantity: GAPS, params: TRAIN }, 2000, 100 * seed + pair),
    );
    return [...times].filter((time) => time < 500).map((time) => [time, `host-${pair}`, 'server']);
  });
  return read(
    'time,src,dst',
    rows.sort((a, b) => a[0] - b[0]),
    { of: 'gaps' },
  );
}

describe('trains by node pair', () => {
  const ROWS = ['0,a,b', '0.1,a,b', '0.2,c,a', '0.3,b,a', '0.4,,b', '0.7,a,c', '5.3,b,a', '5.5,b,a'];

  test.each(['source,destination', 'ip.src,ip.dst', 'srcaddr,dstaddr', 'Src IP,Dest IP'])(
    'follow both directions of each pair in the columns %s',
    async (header) => {
      const { pairTrains: found } = measure(await read(`time,${header}`, ROWS), { trainGap: 1 });
      const near = (value) => expect.closeTo(value, 9);
      expect(found).toMatchObject({
        pairs: 2,
        arrivals: 7,
        unaddressed: 1,
        trains: 3,
        cars: near(7 / 3),
        trailer: near(7 / 5),
        intercar: near(1 / 4),
        intertrain: near(5),
        samePair: near(2 / 6),
        samePairByChance: near(22 / 42),
        busiest: [
          { nodes: ['a', 'b'], arrivals: 5, trains: 2 },
          { nodes: ['c', 'a'], arrivals: 2, trains: 1, intertrain: null },
        ],
      });
    },
  );

  test('are found in the output of tcpdump, whatever the ports', async () => {
    const lines = [
      '192.0.2.1.80 > 192.0.2.2.5001',
      '192.0.2.2.5002 > 192.0.2.1.443',
      '192.0.2.2 > 192.0.2.1',
    ].map((ends, i) => `10:00:0${i * i}.000001 IP ${ends}: UDP, length 10`);
    const { pairTrains: found } = measure(await readTrace(lines.join('\n'), { pairs: true }));
    expect(found.busiest).toMatchObject([{ nodes: ['192.0.2.1', '192.0.2.2'], arrivals: 3 }]);
  });

  test('are refused for a table that has ports but no addresses', async () => {
    await expect(read('time,source port,destination port', ROWS)).rejects.toThrow(
      'source and destination of each',
    );
  });

  test('have the figures of the closed form, and give back the source and its number of pairs', async () => {
    const traces = await Promise.all(range(8).map((seed) => traffic(12, seed)));
    const targets = traces.map((trace) => fitTargetOf(sampleIn(trace)));
    const seen = targets.map((target) => pairTrains(target, 0.5));
    const fits = targets.map(
      (target) => fitFamily('trains', target, { fitter: 'pairs', cuts: { trainGap: 0.5 } })[0].params,
    );
    for (const name of Object.keys(TRAIN)) {
      expectMean(
        seen.map((each) => each[name]),
        trainsCutAt(TRAIN, 0.5)[name],
        `measured ${name}`,
      );
      expectMean(
        fits.map((each) => each[name]),
        TRAIN[name],
        `fitted ${name}`,
      );
    }
    expect(fits.map(({ pairs }) => pairs)).toEqual(Array(8).fill(12));
    const { mean } = modelMoments({ family: 'trains', quantity: GAPS, params: fits[0] });
    expect(mean / targets[0].mean).toBeCloseTo(1, 5);
  });

  test('leave no address in a model file, or in the summary that a link holds', async () => {
    const trace = await traffic(2, 1);
    const stored =
      stringifyModel(fit(trace, { family: 'trains', fitter: 'pairs' })) +
      JSON.stringify(summarise(fitTargetOf(sampleIn(trace))));
    expect(stored).toContain('2 node pairs');
    expect(stored).not.toMatch(/host|server/);
    expect(() => fit(trace, { family: 'trains', fitter: 'pairs', trainGap: 1e3 })).toThrow(
      '0 gaps between trains',
    );
    expect(() => fit(trace, { family: 'trains', trainGap: 1 })).toThrow('Leave out');
  });
});
