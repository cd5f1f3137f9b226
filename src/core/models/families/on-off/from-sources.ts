/** Two-state MMPPs that stand for many on-off sources (Lu et al., sections 3.2 and 3.3). */
import { z } from 'zod';
import { formatNumber } from '../../../base/format.ts';
import { InputError } from '../../../base/input-error.ts';
import { between, wholeBetween } from '../../../base/ranges.ts';
import type { Measured } from '../../../measure/measures.ts';
import { sum } from '../../../numeric/matrix.ts';
import { memo } from '../../../numeric/memo.ts';
import { leastBy } from '../../../numeric/minimise.ts';
import { bisect } from '../../../numeric/root.ts';
import { binomialMass } from '../../../numeric/special.ts';
import { choice, count, decadesAround, enumOf, linear, logarithmic, logAround } from '../../controls.ts';
import { defineFamily, singleArrivals, timeUnit } from '../../define-family.ts';
import { mmppBehaviour } from '../../engines/mmpp/behaviour.ts';
import { derivedMmpp, twoStateMmpp } from '../../engines/mmpp/derived.ts';
import { matchDispersion, matchThirdMoment, twoStates } from '../../engines/mmpp/heffes-lucantoni.ts';
import type { Mmpp } from '../../engines/mmpp/schema.ts';
import { fitOnOff, fittedToScales, sourcesBySkew, theoryMisfit } from '../../engines/variance-time/scales.ts';
import type { Fit } from '../../family.ts';
import { asCounts, requireArrivals } from '../../fit-data.ts';
import {
  fitVoice,
  MOST_VOICES,
  SHORT_TALKSPURT_ERROR,
  speechAt,
  talksLongEnough,
  VOICE_FIELDS,
  voiceControls,
  voiceCount,
  voiceGaps,
} from './voice.ts';

const time = between(1e-15, 1e15);

/** Of some guesses at the sources, the one whose MMPP follows the trace's variance best. */
function bestSources<P>(counts: Measured, guesses: P[], derive: (params: P) => Mmpp | string): Fit<P>[] {
  const scored = guesses.flatMap((params) => {
    const own = derive(params);
    return typeof own === 'string'
      ? []
      : [{ params, misfit: theoryMisfit(counts, mmppBehaviour.theory(own, counts.quantity)) }];
  });
  if (scored.length === 0)
    throw new InputError(
      'No such sources have an MMPP with the mean and variance of this trace. Fit an MMPP itself.',
    );
  const { params, misfit } = leastBy(scored, (each) => each.misfit);
  return [fittedToScales(params, 'The mean and the IDC', misfit)];
}

/** The numbers of sources to try, around the one that the skewness suggests. */
const sourceCounts = (counts: Measured) => [
  ...new Set(
    [0.5, 1, 2, 4, 16].map((factor) =>
      Math.min(MOST_VOICES, Math.ceil(factor * sourcesBySkew(counts, MOST_VOICES))),
    ),
  ),
];

/** The cost of the exact moments grows with the square of this. */
const MOST_SPACINGS = 400;

const voiceSchema = z
  .strictObject({ ...VOICE_FIELDS, data: between(0, 1e15), idcTime: time, momentTime: time })
  .refine(talksLongEnough, SHORT_TALKSPURT_ERROR);
type VoiceMmpp = z.infer<typeof voiceSchema>;

const derivedCache = memo<Mmpp | string>(40);

/** Heffes and Lucantoni's match of the mean, the IDC at one time, its limit and the third moment. Data is Poisson. */
export function voiceToMmpp(params: VoiceMmpp): Mmpp | string {
  return derivedCache(params, () => {
    const { sources, spacing, data, idcTime, momentTime } = params;
    if (Math.max(idcTime, momentTime) > MOST_SPACINGS * spacing)
      return `The matching times can be at most ${MOST_SPACINGS} packet spacings.`;
    const { rate, scv } = voiceGaps(params);
    const { idc } = voiceCount(params, idcTime);
    if (!(idc > 1 && idc < scv))
      return `The IDC at the matching time is ${formatNumber(idc)}, and must lie between 1 and its limit, ${formatNumber(scv)}.`;
    const moment = sources * voiceCount(params, momentTime).thirdMoment;
    const { rates, exits } = twoStates(
      matchThirdMoment(matchDispersion(sources * rate, idcTime, idc, scv), momentTime, moment),
    );
    if (!(rates[1] + data >= 0))
      return `The quiet state would need a rate of ${formatNumber(rates[1] + data)}. Add sources or data.`;
    return twoStateMmpp(
      rates.map((each) => each + data),
      exits,
    );
  });
}

/** The default matching times: 1.4 talkspurts, which is about half a second for speech. */
const matchedAt = ({ talk, spacing }: { talk: number; spacing: number }) => {
  const at = Math.min(1.4 * talk, (MOST_SPACINGS / 4) * spacing);
  return { idcTime: at, momentTime: at };
};

export const voiceMmpp = defineFamily<VoiceMmpp>({
  id: 'voice-mmpp',
  label: 'MMPP for voice and data',
  group: 'On-off sources',
  summary: 'The two-state MMPP that stands for many voice sources and Poisson data (Heffes-Lucantoni).',
  schema: voiceSchema,
  unsuited: singleArrivals,
  ...derivedMmpp(voiceToMmpp),
  start({ rate }) {
    const voice = speechAt(0.8 * rate, 20);
    return { ...voice, data: 0.2 * rate, ...matchedAt(voice) };
  },
  controls(params, quantity) {
    const [unit, range]: [string, [number, number]] = [
      timeUnit(quantity),
      [params.spacing, MOST_SPACINGS * params.spacing],
    ];
    return [
      ...voiceControls(params, quantity),
      {
        ...logAround(
          'data',
          'Data rate',
          params.data || 1 / params.spacing,
          'Poisson packets beside the voice.',
          `/${unit}`,
        ),
        zero: true,
      },
      logarithmic(
        'idcTime',
        'IDC matched at',
        range,
        "The MMPP has the sources' IDC at this time, and in the limit.",
        unit,
      ),
      logarithmic(
        'momentTime',
        'Third moment matched at',
        range,
        "It has the sources' third moment at this time.",
        unit,
      ),
    ];
  },
  fitters: [
    {
      id: 'moments',
      help: "Finds voice sources whose MMPP has the trace's mean and follows its IDC.",
      fit(target) {
        requireArrivals(target);
        const counts = asCounts(target);
        const guesses = sourceCounts(counts)
          .map((sources) => fitVoice(counts, sources).voice)
          .map((voice) => ({ ...voice, data: 0, ...matchedAt(voice) }));
        return bestSources(counts, guesses, voiceToMmpp);
      },
    },
  ],
});

const MATCHES = ['overload', 'tail'] as const;
const overloadSchema = z.strictObject({
  sources: wholeBetween(1, MOST_VOICES),
  peak: time,
  meanOn: time,
  meanOff: time,
  link: time,
  match: enumOf(MATCHES),
});
type Overload = z.infer<typeof overloadSchema>;

/**
 * The slowest rate at which the number of active sources leaves the range from `first` up: the least eigenvalue of
 * minus the birth-death generator on that range. A rate lies below it exactly when all pivots of that matrix, less
 * the rate, are positive (Sturm's test), so it is found by bisection.
 */
function escapeRate({ sources, meanOn, meanOff }: Overload, first: number): number {
  const exceeds = (rate: number) => {
    for (let i = sources, slack = -rate; i >= first; i--) {
      const pivot = i / meanOn + slack;
      if (!(pivot > 0)) return 1;
      slack = (((sources - i + 1) / meanOff) * slack) / pivot - rate;
    }
    return -1;
  };
  return Math.exp(
    bisect((log) => exceeds(Math.exp(log)), Math.log(first / meanOn) - 80, Math.log(first / meanOn), 70),
  );
}

/**
 * One state stands for the times when the sources exceed the link, and one for the rest. Each has the binomial
 * probability and the mean rate of its range. Overload ends at `escapeRate`. With the match 'tail', both rates of
 * leaving are then scaled so that the backlog's tail decays as that of the fluid sources does:
 *
 *   decay = (1 / meanOn + 1 / meanOff) (1 - mean / link) / (peak - link / sources)
 */
export function overloadToMmpp(params: Overload): Mmpp | string {
  return derivedCache(params, () => {
    const { sources, peak, meanOn, meanOff, link, match } = params;
    const activity = meanOn / (meanOn + meanOff);
    const [mean, first] = [sources * activity * peak, Math.floor(link / peak + 1e-9) + 1];
    if (!(mean < link && first <= sources))
      return `The link must lie between the mean rate, ${formatNumber(mean)}, and the peak rate, ${formatNumber(sources * peak)}.`;
    const masses = Array.from({ length: sources + 1 }, (_, i) => binomialMass(i, sources, activity));
    const [over, under] = [true, false].map((above) =>
      masses.map((mass, i) => (i >= first === above ? mass : 0)),
    );
    if (!(sum(over) > 1e-12))
      return 'The sources would almost never overload this link. Choose a slower one.';
    const rates = [over, under].map((part) => (peak * sum(part.map((mass, i) => mass * i))) / sum(part));
    const leaving = escapeRate(params, first);
    const exits = [leaving, (leaving * sum(over)) / sum(under)];
    const decay = ((1 / meanOn + 1 / meanOff) * (1 - mean / link)) / (peak - link / sources);
    const factor =
      match === 'tail' ? decay / (exits[0] / (rates[0] - link) - exits[1] / (link - rates[1])) : 1;
    return twoStateMmpp(
      rates,
      exits.map((rate) => rate * factor),
    );
  });
}

export const overloadMmpp = defineFamily<Overload>({
  id: 'overload-mmpp',
  label: 'MMPP for overload',
  group: 'On-off sources',
  summary: 'The two-state MMPP of on-off sources that do or do not overload a link.',
  schema: overloadSchema,
  unsuited: singleArrivals,
  ...derivedMmpp(overloadToMmpp),
  start: ({ rate, step }) => ({
    sources: 20,
    peak: rate / 5,
    meanOn: 50 * step,
    meanOff: 150 * step,
    link: 1.3 * rate,
    match: 'overload',
  }),
  controls({ sources, peak, meanOn, meanOff }, quantity) {
    const unit = timeUnit(quantity);
    return [
      count('sources', 'Sources', MOST_VOICES, 'Equal and independent.'),
      logarithmic(
        'peak',
        'Peak rate',
        decadesAround(peak, 0, 1),
        "One source's rate while it is on.",
        `/${unit}`,
      ),
      logAround('meanOn', 'Mean on time', meanOn, 'On periods are exponential.', unit),
      logAround('meanOff', 'Mean off time', meanOff, 'Off periods are exponential.', unit),
      linear(
        'link',
        'Link rate',
        [(sources * peak * meanOn) / (meanOn + meanOff), sources * peak],
        'The sources overload the link when together they exceed this.',
        `/${unit}`,
      ),
      choice(
        'match',
        'Match',
        MATCHES,
        "Matching how overloads end makes loss look too low. Matching the queue's tail is nearer, and errs high.",
        { overload: 'overloads', tail: 'queue tail' },
      ),
    ];
  },
  fitters: [
    {
      id: 'moments',
      help: "Finds sources and a link whose MMPP has the trace's mean and follows its IDC.",
      fit(target, _, current) {
        requireArrivals(target);
        const counts = asCounts(target);
        const slot = counts.quantity.slot ?? 1;
        const guesses = sourceCounts(counts).flatMap((sources) => {
          const { peak, meanOn, meanOff } = fitOnOff(counts, sources, counts.mean);
          const links = [0.05, 0.5, 1].map(
            (margin) => (counts.mean + margin * Math.sqrt(counts.variance - counts.mean)) / slot,
          );
          return links.map((link) => ({
            sources,
            peak: peak / slot,
            meanOn: meanOn * slot,
            meanOff: meanOff * slot,
            link,
            match: current?.match ?? 'tail',
          }));
        });
        return bestSources(counts, guesses, overloadToMmpp);
      },
    },
  ],
});
