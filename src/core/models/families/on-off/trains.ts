/** Packet trains (Jain and Routhier; Lu et al., section 3.5). */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between } from '../../../base/ranges.ts';
import { twoStateMoves } from '../../../numeric/matrix.ts';
import { logAround } from '../../controls.ts';
import { defineFamily, fitted, timeUnit } from '../../define-family.ts';
import { markovianBehaviour, processOf } from '../../engines/arrivals/behaviour.ts';
import { guessStates, HiddenChain, type StateStatistics } from '../../engines/chains/hidden-chain.ts';
import { gammaEmission } from '../../engines/chains/laws.ts';
import { asGaps } from '../../fit-data.ts';

const time = between(1e-14, 1e14);
const schema = z.strictObject({ cars: between(1.001, 1e9), intercar: time, intertrain: time });
type Trains = z.infer<typeof schema>;

export const trains = defineFamily<Trains>({
  id: 'trains',
  label: 'Packet trains',
  group: 'On-off sources',
  summary: 'Runs of closely spaced packets, with long gaps between the runs.',
  schema,
  ...markovianBehaviour(({ cars, intercar, intertrain }: Trains) =>
    processOf(
      twoStateMoves(0, 0),
      [intercar, intertrain].map((gap) => [(1 - 1 / cars) / gap, 1 / cars / gap]),
    ),
  ),
  start: ({ rate }) => ({ cars: 10, intercar: 0.2 / rate, intertrain: 8.2 / rate }),
  controls: ({ cars, intercar, intertrain }, quantity) => [
    logAround('cars', 'Cars in a train', cars, 'The mean of a geometric number of packets.', '', 1.01),
    logAround(
      'intercar',
      'Gap between cars',
      intercar,
      'The mean of an exponential gap inside a train.',
      timeUnit(quantity),
    ),
    logAround(
      'intertrain',
      'Gap between trains',
      intertrain,
      "The mean of the exponential gap after a train's last car.",
      timeUnit(quantity),
    ),
  ],
  fitters: [
    {
      id: 'em',
      help: 'Tells gaps inside trains from gaps between them, by EM.',
      fit(target, { seed }) {
        const { values, stretch, warnings } = asGaps(target, 50_000, seed);
        const model = {
          emission: (stats: StateStatistics) => gammaEmission(stats, 1),
          constrain: (flows: Float64Array) => flows.set([0, 1, 0, 1].map((to) => flows[to] + flows[2 + to])),
        };
        const { stateStats, converged } = new HiddenChain(
          values,
          2,
          model,
          guessStates(values, 2, 1, () => 0.8),
        ).run(150, 1e-7);
        const [inside, outside] = stateStats.toSorted((a, b) => a.mean - b.mean);
        const params = {
          cars: Math.max(1.001, values.length / outside.weight),
          intercar: inside.mean * stretch,
          intertrain: outside.mean * stretch,
        };
        if (outside.mean < 2 * inside.mean)
          warnings.push('The two kinds of gap hardly differ, so the trace has no clear trains.');
        return [fitted(params, `Trains of ${formatNumber(params.cars)} cars`, {}, warnings, converged)];
      },
    },
  ],
});
