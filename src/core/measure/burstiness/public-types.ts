/** The measures as the library's users see them: plain data, with null for what is missing. */
import type { HurstEstimate } from '../hurst/estimate.ts';
import type { Curve } from '../measures.ts';
import type { Memory } from '../memory/memory.ts';
import type { Stationarity } from '../stationarity/stationarity.ts';
import type { BurstAnalysis, BurstFigure, Bursts } from './bursts.ts';
import type { HurstMethod } from './settings.ts';

/** A curve. Where `x` has one more entry than `y`, it holds the edges of bins. */
export type Points = Curve;

interface Spread {
  mean: number;
  deviation: number;
  density: Points;
}

type BurstTotals = Pick<BurstAnalysis, 'maig' | 'minimum'> &
  Pick<Bursts, 'couples' | 'trains' | 'correlations'>;

export interface Burstiness {
  /** How bursty it is, on which time scales, and whether it is stationary. */
  summary: string[];
  /** How long it remembers, once cycles, trend and level shifts are taken out. */
  memory: Memory;
  firstOrder: {
    scv: number | null;
    skewness: number | null;
    /** By probability. */
    quantiles: Points;
    /** The share of the values that exceeds x. */
    tail: Points | null;
    /** By window, in slots. */
    peakToMean: Points | null;
  } | null;
  secondOrder: {
    /** By lag from 0, like `acf`. */
    pacf: number[] | null;
    /** In bands of cycles a value. */
    spectrum: Points | null;
    varianceTime: Points | null;
    idc: Points | null;
    idi: Points | null;
    rateCorrelation: Points | null;
  } | null;
  /** Peakedness by mean holding time: in slots, or in seconds for `arrivals`. */
  holding: {
    slots: Points | null;
    modified: Points | null;
    fromIdc: Points | null;
    slope: number | null;
    arrivals: Points | null;
    /** Predicted from exponential times for the chosen law, or else for fixed times. In seconds if `arrivals` is given. */
    changed: Points | null;
    /** Null unless it was asked for. `filter` is the exact value over the same stretch. */
    simulated: (Points & { filter: number[] }) | null;
  } | null;
  /** The seconds in a slot, for the measures in slots. Gaps are counted in a slot that suits them. */
  countSlot: number | null;
  /** `rescaledRange` reads low above 0.6, where its interval often misses, so no verdict uses it. */
  hurst: Record<HurstMethod, Omit<HurstEstimate, 'points' | 'line'> | null>;
  /** Lengths are in slots, or in seconds for gaps. */
  bursts: (Record<BurstFigure, Spread> & BurstTotals) | null;
  /** Places and periods are in values. */
  stationarity: Omit<Stationarity, 'blocks' | 'level' | 'profile'> | null;
}
