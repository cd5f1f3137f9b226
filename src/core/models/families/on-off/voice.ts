/** The packet voice source (Lu et al., sections 2.1 and 2.2). */
import FlatQueue from 'flatqueue';
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import type { Quantity } from '../../../base/quantity.ts';
import { between, wholeBetween } from '../../../base/ranges.ts';
import type { Measured } from '../../../measure/measures.ts';
import { exponential, type Random } from '../../../numeric/random.ts';
import { gammaBelow } from '../../../numeric/special.ts';
import { count, logAround, preset } from '../../controls.ts';
import { defineFamily, rounded, timeUnit } from '../../define-family.ts';
import { arrivalBehaviour } from '../../engines/arrivals/behaviour.ts';
import { fitOnOff, fittedToScales, sourcesBySkew } from '../../engines/variance-time/scales.ts';
import type { Control } from '../../family.ts';
import { asCounts, requireArrivals } from '../../fit-data.ts';
import { independentTheory } from '../../theory.ts';

/** Every source is simulated by itself. */
export const MOST_VOICES = 2000;
const time = between(1e-14, 1e14);

export const VOICE_FIELDS = {
  sources: wholeBetween(1, MOST_VOICES),
  spacing: time,
  talk: time,
  silence: time,
};
const shape = z.strictObject(VOICE_FIELDS);
type Voice = z.infer<typeof shape>;

export const talksLongEnough = ({ spacing, talk }: Voice) => talk >= spacing;
export const SHORT_TALKSPURT_ERROR = {
  error: 'A talkspurt lasts at least one packet spacing.',
  path: ['talk'],
};

/**
 * One source's packet rate, and the variance over the squared mean of its gaps. A talkspurt goes on after a packet
 * with probability p = 1 - spacing / talk:
 *
 *   rate = 1 / (spacing + (1 - p) silence)     scv = (1 - p²) / (spacing / silence + 1 - p)²
 *
 * @example voiceGaps({ spacing: 0.016, talk: 0.352, silence: 0.65 }).scv // 18.095
 */
export function voiceGaps({ spacing, talk, silence }: Omit<Voice, 'sources'>) {
  const p = 1 - spacing / talk;
  return { rate: 1 / (spacing + (1 - p) * silence), scv: (1 - p * p) / (spacing / silence + 1 - p) ** 2 };
}

/**
 * The mean, index of dispersion and third central moment of one source's count N in a time t. The gaps are
 * independent, so with g[j] = E[max(0, t - the sum of j gaps)]:
 *
 *   E[N (N - 1)] = 2 rate Σ g[j]     E[N (N - 1) (N - 2)] = 6 rate Σ (j - 1) g[j]
 *
 * j gaps are j spacings and a binomial number of exponential silences. The cost grows with the square of t / spacing.
 */
export function voiceCount(voice: Omit<Voice, 'sources'>, t: number) {
  const { spacing, talk, silence } = voice;
  const { rate } = voiceGaps(voice);
  const ends = spacing / talk;
  let [second, third] = [0, 0];
  for (let j = 1, pauses = [1]; j * spacing < t; j++) {
    // The chance of each number of silences among j gaps.
    pauses = [...pauses, 0].map((p, k, before) => p * (1 - ends) + (before[k - 1] ?? 0) * ends);
    const y = t - j * spacing;
    const below = (k: number) => (k === 0 ? 1 : gammaBelow(y / silence, k));
    const g = pauses.reduce(
      (total, p, k) => (p < 1e-16 ? total : total + p * (y * below(k) - k * silence * below(k + 1))),
      0,
    );
    second += 2 * rate * g;
    third += 6 * rate * (j - 1) * g;
  }
  const mean = rate * t;
  return {
    mean,
    idc: (second + mean - mean * mean) / mean,
    thirdMoment: third + 3 * second + mean - 3 * mean * (second + mean) + 2 * mean ** 3,
  };
}

/** The gaps of all sources merged, from a heap of the times of their next packets. */
function gaps(
  { sources, spacing, talk, silence }: Voice,
  random: Random,
  atRandomTime: boolean,
): () => number {
  const gap = () => spacing + (random() * talk < spacing ? silence * exponential(random) : 0);
  // Seen from a random moment, a gap is its silence, which has no memory, and then its spacing.
  const residual = () =>
    random() * (talk + silence) < talk ? random() * spacing : spacing + silence * exponential(random);
  const due = new FlatQueue<number>();
  for (let source = 0; source < sources; source++)
    due.push(source, source === 0 && !atRandomTime ? gap() : residual());
  let now = 0;
  return () => {
    const [before, next] = [now, due.peekValue() ?? 0];
    due.push(due.pop() ?? 0, (now = next) + gap());
    return now - before;
  };
}

export function voiceControls({ spacing, talk, silence }: Voice, quantity: Quantity): Control[] {
  const unit = timeUnit(quantity);
  return [
    count('sources', 'Sources', MOST_VOICES, 'Independent speakers.'),
    logAround('spacing', 'Packet spacing', spacing, 'The time between packets in a talkspurt.', unit),
    logAround('talk', 'Mean talkspurt', talk, 'It holds a geometric number of packets.', unit),
    logAround('silence', 'Mean silence', silence, 'Silences are exponential.', unit),
  ];
}

/** Speech as Sriram and Whitt took it, in seconds. */
const SPEECH = { spacing: 0.016, talk: 0.352, silence: 0.65 };

/** Speech-like sources, played at the speed that gives a rate. */
export function speechAt(rate: number, sources: number): Voice {
  const speed = rate / (sources * voiceGaps(SPEECH).rate);
  return {
    sources,
    spacing: SPEECH.spacing / speed,
    talk: SPEECH.talk / speed,
    silence: SPEECH.silence / speed,
  };
}

/** The sources are on-off, with one packet for each unit of their peak. */
export function fitVoice(counts: Measured, sources: number) {
  const slot = counts.quantity.slot ?? 1;
  const { peak, meanOn, meanOff, misfit } = fitOnOff(counts, sources);
  const stretch = Math.max(1, 1 / (peak * meanOn));
  return {
    voice: {
      sources,
      spacing: slot / peak,
      talk: slot * meanOn * stretch * (1 + 1e-6),
      silence: slot * meanOff * stretch,
    },
    misfit,
  };
}

export const voice = defineFamily<Voice>({
  id: 'voice',
  label: 'Voice sources',
  group: 'On-off sources',
  summary: 'Evenly spaced packets in talkspurts, from one speaker or many.',
  schema: shape.refine(talksLongEnough, SHORT_TALKSPURT_ERROR),
  ...arrivalBehaviour((params: Voice) => params.sources * voiceGaps(params).rate, gaps),
  start: ({ rate, step, target }) =>
    !target && step >= 0.01 && step <= 1 ? { sources: 5, ...SPEECH } : speechAt(rate, 5),
  controls: voiceControls,
  presets: [
    preset(
      'Speech',
      'Talkspurts and silences as in speech: 352 ms and 650 ms at a spacing of 16 ms.',
      (params) => {
        const speed = params.spacing / SPEECH.spacing;
        return rounded({ ...params, talk: SPEECH.talk * speed, silence: SPEECH.silence * speed }, 6);
      },
    ),
  ],
  describe: (params, quantity) => ({
    facts: [
      ['One source', `${formatNumber(voiceGaps(params).rate)} packets/${timeUnit(quantity)}`],
      ["Its gaps' variance / mean²", formatNumber(voiceGaps(params).scv, 4)],
    ],
    notes: [],
  }),
  theory(params, { of }) {
    if (of !== 'gaps' || params.sources > 1) return null;
    const { rate, scv } = voiceGaps(params);
    return independentTheory(1 / rate, scv / rate ** 2);
  },
  structure({ sources, spacing, talk, silence }, { slot }) {
    const step = slot ?? 1;
    const periods = { meanOn: talk / step, meanOff: silence / step };
    return { fluid: { sources, peak: step / spacing, base: 0, ...periods, cell: 1 } };
  },
  fitters: [
    {
      id: 'moments',
      help: 'Matches the mean, variance and skewness of the counts, and their time scale.',
      fit(target) {
        requireArrivals(target);
        const counts = asCounts(target);
        const { voice: params, misfit } = fitVoice(counts, sourcesBySkew(counts, MOST_VOICES));
        return [fittedToScales(params, 'Three moments and one time scale', misfit)];
      },
    },
  ],
});
