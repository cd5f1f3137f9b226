/** Poisson events, each with a batch, at the rate `rate` (1 + swing sin(2π t / period)). */
import { z } from 'zod';
import type { Quantity } from '../../../base/quantity.ts';
import { between } from '../../../base/ranges.ts';
import { periodogram } from '../../../measure/hurst/periodogram.ts';
import type { Measured } from '../../../measure/measures.ts';
import { PoissonDraws } from '../../../numeric/draws.ts';
import { minimiseScalar } from '../../../numeric/minimise.ts';
import { branch, exponential, type Random } from '../../../numeric/random.ts';
import { choice, enumOf, linear, logAround, positive, preset } from '../../controls.ts';
import { defineFamily, eventLimitProblems, fitted, notSizes, timeUnit } from '../../define-family.ts';
import { mapGapTheory } from '../../engines/arrivals/map-theory.ts';
import { SIZE_LAWS, sizeMoments, totalSize, UNIT_SIZES, type Sizes } from '../../engines/mmpp/sizes.ts';
import { arrivalStructure } from '../../engines/mmpp/structure.ts';
import type { Fill } from '../../family.ts';
import { asCounts } from '../../fit-data.ts';
import { modalTheory } from '../../modes.ts';
import { fillWith } from '../../streams.ts';

const schema = z
  .strictObject({
    rate: between(1e-15, 1e15),
    /** The rate swings by this share of itself, as a sine wave of this period. */
    swing: between(0, 1),
    period: between(1e-15, 1e15),
    /** What comes at each event: a batch of arrivals, or an amount of work. */
    batch: z.strictObject({ law: enumOf(SIZE_LAWS), mean: positive }),
  })
  .refine(({ batch }) => batch.law !== 'geometric' || batch.mean >= 1, {
    error: 'Geometric batches need a mean of at least 1.',
    path: ['batch', 'mean'],
  });
type Poisson = z.infer<typeof schema>;

const isCounted = ({ of }: Quantity) => of === 'count' || of === 'gaps';
const poissonProcess = (rate: number) => ({ d0: [[-rate]], d1: [[rate]] });
/** What a slot's average keeps of a sine wave of f cycles a slot: sin(π f) / (π f). */
const damping = (frequency: number) => Math.sin(Math.PI * frequency) / (Math.PI * frequency);

function slotPath(
  { rate, swing, period, batch }: Poisson,
  slot: number,
  random: Random,
  start?: number,
): Fill {
  const [poisson, total] = [new PoissonDraws(random), totalSize(batch, branch(random))];
  const frequency = slot / period;
  let phase = start ?? random();
  return fillWith(() => {
    phase = (phase + frequency) % 1;
    const level = swing === 0 ? 1 : 1 + swing * damping(frequency) * Math.sin(2 * Math.PI * phase);
    return total(poisson.count(rate * slot * level));
  });
}

/**
 * Gaps by thinning: events come at the peak rate, and each is kept in proportion to the rate at its time. A batch's
 * later arrivals have a gap of zero.
 */
function gapPath({ rate, swing, period, batch }: Poisson, random: Random, start?: number): Fill {
  const size = totalSize(batch, branch(random));
  const kept = (phase: number) => random() * (1 + swing) < 1 + swing * Math.sin(2 * Math.PI * phase);
  let phase = start ?? random();
  while (start === undefined && !kept(phase)) phase = random();
  let left = batch.law === 'fixed' ? Math.floor(random() * batch.mean) : size(1) - 1;
  return fillWith(() => {
    if (left-- > 0) return 0;
    left = size(1) - 1;
    for (let gap = 0; ;) {
      const step = exponential(random) / (rate * (1 + swing));
      gap += step;
      phase = (phase + step / period) % 1;
      if (kept(phase)) return gap;
    }
  });
}

/**
 * The strongest sine wave that repeats at least twice, if it stands far above the frequencies beside it. Its
 * frequency is in cycles a slot. The largest of n powers of pure noise is about ln(n) times their mean, and a wave
 * must reach three times that.
 */
function strongestWave({
  values,
  mean,
  variance,
  count,
}: Measured): { frequency: number; amplitude: number } | null {
  const { power, length } = periodogram(values, mean);
  const peak = power.reduce((best, each, j) => (j >= 2 && each > power[best] ? j : best), 2);
  const near = power.slice(Math.max(1, peak - 8), peak + 9).sort();
  if (!(power[peak] > 3 * Math.log(length) * Math.max(variance, 2 * near[near.length >> 1]))) return null;
  const amplitudeAt = (frequency: number) => {
    let [cos, sin] = [0, 0];
    for (let t = 0; t < length; t++)
      [cos, sin] = [
        cos + (values[t] - mean) * Math.cos(2 * Math.PI * frequency * t),
        sin + (values[t] - mean) * Math.sin(2 * Math.PI * frequency * t),
      ];
    return (2 * Math.hypot(cos, sin)) / length;
  };
  const frequency = minimiseScalar(
    (each) => -amplitudeAt(each),
    (peak - 0.6) / length,
    Math.min(0.5, (peak + 0.6) / length),
    0.01 / count,
  );
  return { frequency, amplitude: amplitudeAt(frequency) };
}

/**
 * The rate from the mean. With `compound`, also the strongest wave, and batches that give the index of dispersion
 * that the wave leaves.
 */
function fit(target: Measured, compound: boolean) {
  const data = asCounts(target);
  const { mean, variance, whole, quantity } = data;
  const slot = quantity.slot ?? 1;
  const wave = compound ? strongestWave(data) : null;
  const swing = wave ? wave.amplitude / mean / damping(wave.frequency) : 0;
  const idc = (variance - (wave?.amplitude ?? 0) ** 2 / 2) / mean;
  const batched = compound && idc > 1 + 3 * Math.sqrt(2 / data.count);
  const wholeBatch: Sizes = batched ? { law: 'geometric', mean: (idc + 1) / 2 } : UNIT_SIZES;
  const batch: Sizes =
    whole || isCounted(quantity) ? wholeBatch : { law: 'exponential', mean: Math.max(idc, 1e-6 * mean) / 2 };
  const params = {
    rate: mean / batch.mean / slot,
    swing: Math.min(1, swing),
    period: slot / (wave?.frequency ?? 0.01),
    batch,
  };
  const warnings =
    swing > 1 ? ['The cycle is deeper than a sine wave can be, so the swing was limited to 1.'] : [];
  const label = `The mean${batch === UNIT_SIZES ? '' : ', the variance'}${wave ? ', the strongest cycle' : ''}`;
  return [fitted(params, label, {}, warnings)];
}

export const poisson = defineFamily<Poisson>({
  id: 'poisson',
  label: 'Poisson',
  group: 'Renewal',
  summary: 'Arrivals with no memory: plain, in batches, or at a rate that swings.',
  arrivals: true,
  workArrivals: (params) => ({ gaps: { ...params, batch: UNIT_SIZES }, sizes: params.batch }),
  schema,
  unsuited: notSizes,
  problems({ rate, batch }, quantity) {
    if (
      isCounted(quantity) &&
      batch.law !== 'geometric' &&
      !(batch.law === 'fixed' && Number.isInteger(batch.mean))
    )
      return [
        { path: ['batch'], message: 'A batch of arrivals must be a whole number: fixed, or geometric.' },
      ];
    return quantity.of === 'gaps'
      ? eventLimitProblems(batch.mean, 'arrivals', 1e6)
      : eventLimitProblems(rate * (quantity.slot ?? 1), 'arrivals', 1e15);
  },
  start: ({ rate, step }) => ({ rate, swing: 0, period: 100 * step, batch: UNIT_SIZES }),
  controls: ({ rate, swing, period, batch }, quantity) => [
    logAround('rate', 'Rate', rate, 'The mean number of events in a unit of time.', `/${timeUnit(quantity)}`),
    {
      ...logAround(
        'batch.mean',
        isCounted(quantity) ? 'Mean batch' : 'Mean size',
        batch.mean,
        'What each event brings.',
        quantity.of === 'gaps' ? '' : quantity.unit,
        batch.law === 'geometric' || isCounted(quantity) ? 1 : 0,
      ),
      whole: isCounted(quantity) && batch.law === 'fixed',
    },
    choice(
      'batch.law',
      'Batches',
      isCounted(quantity) ? SIZE_LAWS.slice(0, 2) : SIZE_LAWS,
      'Geometric batches are whole numbers from 1.',
    ),
    linear('swing', 'Swing', [0, 1], 'The rate rises and falls by this share of itself.'),
    ...(swing > 0
      ? [logAround('period', 'Period', period, 'The length of one swing.', timeUnit(quantity))]
      : []),
  ],
  presets: [
    preset('Plain', 'Single arrivals at a steady rate, with the same mean.', (params) => ({
      ...params,
      rate: params.rate * params.batch.mean,
      swing: 0,
      batch: UNIT_SIZES,
    })),
    preset('Time-varying', 'A rate that swings by 60%.', (params) => ({ ...params, swing: 0.6 })),
    preset('Compound', 'Geometric batches four times as large, with the same mean.', (params) => {
      const mean = Math.max(1, 4 * params.batch.mean);
      return { ...params, rate: (params.rate * params.batch.mean) / mean, batch: { law: 'geometric', mean } };
    }),
  ],
  generator(params, { of, slot }, random, _length, phases) {
    const start = params.swing > 0 ? phases?.() : undefined;
    return of === 'gaps' ? gapPath(params, random, start) : slotPath(params, slot ?? 1, random, start);
  },
  effort: () => 8,
  mean: ({ rate, batch }, { of }) => (of === 'gaps' ? 1 / (rate * batch.mean) : null),
  theory({ rate, swing, period, batch }, { of, slot }) {
    if (of === 'gaps')
      return swing === 0 && batch.mean === 1
        ? { ...mapGapTheory(poissonProcess(rate)), below: (x) => -Math.expm1(-rate * Math.max(0, x)) }
        : null;
    const [mean, frequency] = [rate * (slot ?? 1) * batch.mean, (slot ?? 1) / period];
    const wave = (mean * swing * damping(frequency)) ** 2 / 2;
    // A mode must lie inside the unit circle, so the wave fades over a billion slots.
    const [real, imaginary] = [Math.cos, Math.sin].map((part) => (1 - 1e-9) * part(2 * Math.PI * frequency));
    return modalTheory(mean, mean * sizeMoments(batch).second + wave, {
      weight: [wave],
      real: [real],
      imaginary: [imaginary],
    });
  },
  markovian: ({ rate, swing, batch }) => (swing === 0 && batch.mean === 1 ? poissonProcess(rate) : null),
  structure: ({ rate, swing, batch }, { slot }) =>
    swing === 0 ? arrivalStructure(poissonProcess(rate), slot ?? 1, batch) : {},
  fitters: [
    {
      id: 'compound',
      help: 'Matches the mean and the variance, and the strongest cycle if there is one.',
      fit: (target) => fit(target, true),
    },
    {
      id: 'plain',
      label: 'Mean only',
      help: 'Plain Poisson arrivals at the mean rate.',
      fit: (target) => fit(target, false),
    },
  ],
});
