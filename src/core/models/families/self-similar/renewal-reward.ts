/** Mandelbrot's sum of sources that each hold a random rate for a heavy-tailed time (Jagerman et al., section 2.6.6). */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { between, wholeBetween } from '../../../base/ranges.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { exponential } from '../../../numeric/random.ts';
import { choice, count, enumOf, logarithmic, logAround, positive } from '../../controls.ts';
import { defineFamily, eventLimitProblems, fitted, slotsOnly } from '../../define-family.ts';
import { flowPath } from '../../engines/flows/flows.ts';
import {
  burstCovariance,
  burstVariance,
  paretoDraw,
  paretoFor,
  paretoMean,
  paretoRemainder,
} from '../../engines/flows/pareto.ts';
import { sourcesBySkew } from '../../engines/variance-time/scales.ts';
import { smoothTheory } from '../../engines/variance-time/smooth-theory.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { fitPeriods, PERIOD_FIELDS, periodControls } from './m-pareto.ts';

/** Every source is simulated by itself. */
const MOST_SOURCES = 2000;
const REWARDS = ['on-off', 'exponential'] as const;

/** In each period a source is on with the chance `activity`: at the rate `peak`, or at an exponential rate of that mean. */
const schema = z.strictObject({
  sources: wholeBetween(1, MOST_SOURCES),
  rewards: enumOf(REWARDS),
  peak: positive,
  activity: between(1e-6, 1),
  ...PERIOD_FIELDS,
});
type RenewalReward = z.infer<typeof schema>;

const periodOf = ({ hurst, shortest }: RenewalReward) => paretoFor(hurst, shortest);

export const renewalReward = defineFamily<RenewalReward>({
  id: 'renewal-reward',
  label: 'Heavy-tailed sources',
  group: 'Self-similar',
  summary: 'On-off or renewal-reward sources with Pareto periods: why real traffic is self-similar.',
  schema,
  unsuited: slotsOnly,
  problems: (params) => eventLimitProblems(params.sources / paretoMean(periodOf(params)), 'periods'),
  start: ({ mean }) => ({
    sources: 20,
    rewards: 'on-off',
    peak: mean / 6,
    activity: 0.3,
    hurst: 0.8,
    shortest: 2,
  }),
  controls: (params, { unit }) => [
    count('sources', 'Sources', MOST_SOURCES, 'Equal and independent.'),
    choice('rewards', 'Rate when on', REWARDS, 'The same in every period, or drawn anew for each.', {
      'on-off': 'fixed',
    }),
    logAround(
      'peak',
      params.rewards === 'on-off' ? 'Peak' : 'Mean when on',
      params.peak,
      "One source's value in a slot.",
      unit,
    ),
    logarithmic(
      'activity',
      'Activity',
      [Math.min(0.001, params.activity), 1],
      'The chance that a period is on.',
    ),
    ...periodControls(params, 'period'),
  ],
  generator(params, _, random) {
    const { sources, rewards, peak, activity } = params;
    const period = periodOf(params);
    const reward = () => (random() < activity ? peak * (rewards === 'on-off' ? 1 : exponential(random)) : 0);
    const rates = Float64Array.from({ length: sources }, reward);
    const ends = rates.map(() => paretoRemainder(period, 1 - random()));
    return flowPath((slots) => {
      for (let source = 0; source < sources; source++) {
        for (let from = 0; ; ends[source] += paretoDraw(period, random), rates[source] = reward()) {
          if (rates[source] > 0) slots.add(from, ends[source], rates[source]);
          if ((from = ends[source]) >= slots.length) break;
        }
        ends[source] -= slots.length;
      }
    });
  },
  effort: (params) => 1 + params.sources * (0.01 + 5 / paretoMean(periodOf(params))),
  // Two moments have the same rate if they lie in one period, and are independent otherwise.
  theory(params) {
    const { sources, rewards, peak, activity, hurst } = params;
    const period = periodOf(params);
    const variance =
      (sources * peak * peak * activity * ((rewards === 'on-off' ? 1 : 2) - activity)) / paretoMean(period);
    return Object.assign(
      smoothTheory(sources * peak * activity, (lag) => variance * burstCovariance(period, lag)),
      { hurst },
    );
  },
  scaled: (params, factor) => ({ ...params, peak: factor * params.peak }),
  fitters: [
    {
      id: 'moments',
      help: 'Matches the mean, variance and skewness, and H over all time scales.',
      fit(target, _, current) {
        requireNonNegative(target);
        const { hurst, shortest, variance, figures, converged, warnings } = fitPeriods(target);
        const period = paretoFor(hurst, shortest);
        const rewards = current?.rewards ?? 'on-off';
        const square = rewards === 'on-off' ? 1 : 2;
        const spread = (variance * paretoMean(period)) / burstVariance(period, 1) / target.mean ** 2;
        const sources = clamp(
          Math.max(
            sourcesBySkew(target, Math.min(200, Math.ceil(20 * paretoMean(period)))),
            Math.ceil((square - 1) / spread),
          ),
          1,
          MOST_SOURCES,
        );
        const activity = clamp(square / (1 + sources * spread), 1e-6, 1);
        const peak = target.mean / (sources * activity);
        const label = `H = ${formatNumber(hurst)}, and three moments`;
        return [
          fitted({ sources, rewards, peak, activity, hurst, shortest }, label, figures, warnings, converged),
        ];
      },
    },
  ],
});
