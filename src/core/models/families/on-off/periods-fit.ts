/** One on-off source whose periods are a trace's bursts and silences. */
import { formatNumber, formatPercent } from '../../../base/format.ts';
import type { Distribution } from '../../../measure/burstiness/bursts.ts';
import type { CutSettings } from '../../../measure/burstiness/settings.ts';
import type { Measured } from '../../../measure/measures.ts';
import { clamp } from '../../../numeric/bounds.ts';
import { fitted } from '../../define-family.ts';
import { burstsToFit } from '../../fit-data.ts';
import { exponentialPeriod, MOST_CORRELATION, MOST_PHASES, SCV_RANGE, type Period } from './periods.ts';

/** Between these values of variance / mean², a period is taken for exponential, whose own is 1. */
const EXPONENTIAL_SCV = [0.7, 1.3];
/** Below this mean length in slots, about a tenth of exponential periods are shorter than a slot, and go unseen. */
const RESOLVED_SLOTS = 10;
/** With less than this share of the traffic in its bursts, a trace is not well described as on or off. */
const LEAST_IN_BURSTS = 0.9;

/** The law with the mean of these lengths, and the variance nearest to theirs. */
function periodLike({ mean, deviation }: Distribution, slot: number): Period {
  const scv = (deviation / mean) ** 2;
  const plain = exponentialPeriod(mean * slot);
  if (scv < EXPONENTIAL_SCV[0])
    return { ...plain, law: 'erlang', phases: clamp(Math.round(1 / scv), 2, MOST_PHASES) };
  return scv > EXPONENTIAL_SCV[1]
    ? { ...plain, law: 'hyperexponential', scv: clamp(scv, ...SCV_RANGE) }
    : plain;
}

export function fitPeriods(target: Measured, settings: CutSettings = {}) {
  const { couples, figures, shares, correlations } = burstsToFit(target, settings).bursts;
  const slot = target.quantity.slot ?? 1;
  // Periods that are all of one length have no correlation to measure.
  const [onOff, offOn] = [correlations.burstSilence ?? 0, correlations.silenceBurst ?? 0];
  const allowed = (rank: number) => clamp(rank, -MOST_CORRELATION, MOST_CORRELATION);
  const params = {
    sources: 1,
    peak: target.mean / shares.time / slot,
    on: periodLike(figures.L, slot),
    off: periodLike(figures.I, slot),
    cell: 0,
    correlation: { onOff: allowed(onOff), offOn: allowed(offOn) },
  };

  const warnings: string[] = [];
  if (shares.cells < LEAST_IN_BURSTS)
    warnings.push(
      `The trace's silences hold ${formatPercent(1 - shares.cells)} of its traffic. The source sends nothing while it is off, so its peak was raised to keep the mean.`,
    );
  if (Math.min(figures.L.mean, figures.I.mean) < RESOLVED_SLOTS)
    warnings.push(
      `Bursts or silences last under ${RESOLVED_SLOTS} slots on average, so the shortest go unseen and the correlations read low. Choose a shorter slot if the trace allows it.`,
    );
  if (Math.max(Math.abs(onOff), Math.abs(offOn)) > MOST_CORRELATION)
    warnings.push(`A correlation was cut to ±${MOST_CORRELATION}, the most that the source takes.`);
  const label = `One source with the lengths and correlations of ${formatNumber(couples)} bursts and silences`;
  return fitted(params, label, { onOff, offOn, correlationError: 1 / Math.sqrt(couples - 1) }, warnings);
}
