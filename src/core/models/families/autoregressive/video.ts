/** Two AR(1) terms and a chain of scene changes (Lu et al., section 5.2). */
import { z } from 'zod';
import { countOf } from '../../../base/format.ts';
import { between } from '../../../base/ranges.ts';
import { measured } from '../../../measure/burstiness/traffic-forms.ts';
import type { Measured } from '../../../measure/measures.ts';
import { moments } from '../../../measure/moments.ts';
import { logistic } from '../../../numeric/bounds.ts';
import { leastBy, minimiseSmooth } from '../../../numeric/minimise.ts';
import { normal } from '../../../numeric/normal.ts';
import { branch } from '../../../numeric/random.ts';
import { normalBelow } from '../../../numeric/special.ts';
import { amount, linear, logarithmic, logAround, positive } from '../../controls.ts';
import { defineFamily, fitted, valueUnit } from '../../define-family.ts';
import { batchLaw } from '../../engines/chains/laws.ts';
import { chainTheory } from '../../engines/chains/modulated.ts';
import { negativesIn, scaledLevel } from '../../engines/gaussian/negatives.ts';
import { devianceOf } from '../../engines/gaussian/whittle-fit.ts';
import { requireNonNegative } from '../../fit-data.ts';
import { fillWith } from '../../streams.ts';

/** A step of this many standard deviations is rare among ordinary frames: 2 in 10,000 for normal steps. */
const SPIKE_DEVIATIONS = 3.5;
/** The standard deviation of normal steps over their median size. Unlike a variance, a median ignores the spikes. */
const DEVIATIONS_PER_MEDIAN = 1.48;

const term = z.strictObject({ deviation: amount, correlation: between(-0.9999, 0.9999) });
const schema = z.strictObject({
  /** Of a frame without a scene change. */
  mean: positive,
  slow: term,
  fast: term,
  /** The chance of a scene change, and what it adds to its first frame. The second frame gets half. */
  scene: z.strictObject({ chance: between(1e-9, 0.5), mean: amount, deviation: amount }),
});
type Video = z.infer<typeof schema>;

/** Whether more than one frame in 100,000 would be set to zero, which the theory leaves out. */
const mayBeNegative = ({ mean, slow, fast, scene }: Video) => {
  const spread = Math.hypot(slow.deviation, fast.deviation);
  return (
    normalBelow(-mean / spread) +
      2 * scene.chance * normalBelow(-(mean + scene.mean) / Math.hypot(spread, scene.deviation)) >
    1e-5
  );
};

/**
 * The frames with each scene change replaced by a straight line, and what each change had added. A scene change is a
 * frame that stands far above both the one before it and the one two after it.
 */
function withoutScenes({ values, count }: Measured) {
  const steps = values.map((value, t) => Math.abs(value - (values[t - 2] ?? value))).sort();
  const threshold = SPIKE_DEVIATIONS * DEVIATIONS_PER_MEDIAN * steps[count >> 1];
  const plain = values.slice();
  const extras: number[] = [];
  for (let t = 1; t + 2 < count; t++) {
    const [before, after] = [plain[t - 1], values[t + 2]];
    if (!(threshold > 0 && values[t] - Math.max(before, after) > threshold)) continue;
    extras.push(values[t] - (2 * before + after) / 3);
    plain.set([(2 * before + after) / 3, (before + 2 * after) / 3], t++);
  }
  return { plain, extras };
}

/**
 * Fits the frames without their spikes by Whittle's likelihood. A term with correlation a has the spectrum
 *
 *   variance (1 - a²) / (1 - 2 a cos ω + a²)
 */
function fit(target: Measured) {
  requireNonNegative(target);
  const { plain, extras } = withoutScenes(target);
  const data = measured(plain, target.quantity);
  const { frequencies, deviance } = devianceOf(data);
  const cosines = frequencies.map(Math.cos);
  const unpack = (x: Float64Array) => [logistic(x[0]), 0.9999 * Math.tanh(x[1]), 0.9999 * Math.tanh(x[2])];
  const cost = (x: Float64Array) => {
    const [share, a, b] = unpack(x);
    return deviance(
      cosines.map(
        (cos) =>
          (share * (1 - a * a)) / (1 - 2 * a * cos + a * a) +
          ((1 - share) * (1 - b * b)) / (1 - 2 * b * cos + b * b),
      ),
    );
  };
  const offset = cost(Float64Array.of(0, 1, 0)) - 10;
  const best = leastBy(
    [
      [0, 2, 0.3],
      [0, 3.5, 1],
    ].map((start) => minimiseSmooth((x) => cost(x) - offset, start, 80, 1e-8)),
    ({ value }) => value,
  );
  const [share, a, b] = unpack(best.x);
  const [slow, fast] = [
    [share, a],
    [1 - share, b],
  ]
    .map(([part, correlation]) => ({ deviation: Math.sqrt(part * data.variance), correlation }))
    .sort((x, y) => y.correlation - x.correlation);
  const jumps = extras.length > 0 ? moments(Float64Array.from(extras)) : { mean: 0, variance: 0 };
  const scene = {
    chance: Math.min(0.5, Math.max(1e-9, extras.length / (target.count - 2 * extras.length))),
    mean: jumps.mean,
    deviation: Math.sqrt(jumps.variance),
  };
  const label = countOf(extras.length, 'scene change');
  return [fitted({ mean: data.mean, slow, fast, scene }, label, {}, [], best.converged)];
}

export const video = defineFamily<Video>({
  id: 'video',
  label: 'Video with scene changes',
  group: 'Autoregressive',
  summary: 'Frame sizes as a slow and a fast AR(1) term, with a spike at each new scene.',
  schema,
  unsuited: ({ of }) => (of === 'gaps' ? 'It describes the sizes of frames, not gaps.' : null),
  start: ({ mean, deviation }) => ({
    mean,
    slow: { deviation: 0.6 * deviation, correlation: 0.98 },
    fast: { deviation: 0.4 * deviation, correlation: 0.5 },
    scene: { chance: 0.01, mean: 5 * deviation, deviation },
  }),
  controls(params, quantity) {
    const size = (path: string, label: string, value: number, help: string) => ({
      ...logAround(path, label, value || params.mean / 10, help, valueUnit(quantity)),
      zero: path !== 'mean',
    });
    return [
      size('mean', 'Mean', params.mean, 'Of a frame without a scene change.'),
      ...(['slow', 'fast'] as const).flatMap((key) => [
        size(
          `${key}.deviation`,
          `Std dev, ${key} term`,
          params[key].deviation,
          `What the ${key} term adds to the spread.`,
        ),
        linear(
          `${key}.correlation`,
          `Correlation, ${key} term`,
          [params[key].correlation < 0 ? -0.9999 : 0, Math.max(0.999, params[key].correlation)],
          'From one frame to the next.',
        ),
      ]),
      logarithmic(
        'scene.chance',
        'Chance of a scene change',
        [Math.min(1e-4, params.scene.chance), 0.5],
        'At each ordinary frame.',
      ),
      size(
        'scene.mean',
        'Mean spike',
        params.scene.mean,
        "What a scene's first frame adds. The second adds half.",
      ),
      size('scene.deviation', 'Std dev of a spike', params.scene.deviation, 'Spikes are normal.'),
    ];
  },
  describe: (params, _, path) => ({
    facts: [],
    notes: mayBeNegative(params) ? negativesIn(path(), 'zero') : [],
  }),
  generator({ mean, slow, fast, scene }, _, random) {
    const cuts = branch(random);
    const [slowStep, fastStep] = [slow, fast].map(({ correlation }) => Math.sqrt(1 - correlation ** 2));
    let [x, y] = [normal(random), normal(random)];
    // 2 in a scene's first frame, 1 in its second, and otherwise 0.
    let state = cuts() * (1 + 2 * scene.chance) < 1 ? 0 : 1 + Number(cuts() < 0.5);
    return fillWith(() => {
      x = slow.correlation * x + slowStep * normal(random);
      y = fast.correlation * y + fastStep * normal(random);
      state = state > 0 ? state - 1 : 2 * Number(cuts() < scene.chance);
      const spike = state && (state * (scene.mean + scene.deviation * normal(cuts))) / 2;
      return Math.max(0, mean + slow.deviation * x + fast.deviation * y + spike);
    });
  },
  scaled: (params, factor) => ({
    ...params,
    mean: factor * params.mean,
    slow: { ...params.slow, deviation: factor * params.slow.deviation },
    fast: { ...params.fast, deviation: factor * params.fast.deviation },
    scene: scaledLevel(params.scene, factor),
  }),
  theory(params) {
    const { mean, slow, fast, scene } = params;
    if (mayBeNegative(params)) return null;
    const laws = [0, 1, 0.5].map((share) => ({
      ...batchLaw('fixed', 1, share * scene.mean),
      variance: (share * scene.deviation) ** 2,
    }));
    const spikes = chainTheory({
      moves: [
        [0, scene.chance, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
      laws,
    });
    return {
      mean: mean + spikes.mean,
      variance: slow.deviation ** 2 + fast.deviation ** 2 + spikes.variance,
      autocovariance(lags) {
        const k = spikes.autocovariance(lags);
        for (const { deviation, correlation } of [slow, fast])
          for (let lag = 0, power = 1; lag <= lags && Math.abs(power) > 1e-16; lag++, power *= correlation)
            k[lag] += deviation ** 2 * power;
        return k;
      },
    };
  },
  fitters: [
    {
      id: 'scenes',
      help: "Finds the spikes, and fits the two terms to the rest by Whittle's likelihood.",
      fit,
    },
  ],
});
