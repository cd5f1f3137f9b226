/** The library's users see these types, so they stand apart from the ones that the page works with. */

/** A curve. Where `x` has one more entry than `y`, it holds the edges of bins. */
export interface Points {
  x: number[];
  y: number[];
}

/** An estimate with its 95% interval, and the least and greatest scale that was fitted, in values. */
type Hurst = { h: number; low: number; high: number; range: [number, number] } | null;

interface Spread {
  mean: number;
  deviation: number;
  density: Points;
}

export interface Burstiness {
  /** How bursty it is, on which time scales, and whether it is stationary. */
  summary: string[];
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
  hurst: Record<'variance' | 'rescaledRange' | 'periodogram' | 'whittle' | 'wavelet', Hurst>;
  /** Lengths are in slots, or in seconds for gaps. */
  bursts:
    | (Record<'L' | 'I' | 'Aa' | 'As' | 'B' | 'R' | 'D' | 'da' | 'ds', Spread> & {
        maig: number;
        minimum: number;
        couples: number;
        trains: { count: number; cars: number; intercar: number; intertrain: number };
      })
    | null;
  /** Places and periods are in values. */
  stationarity: {
    steady: boolean;
    trend: { from: number; to: number } | null;
    shifts: { at: number; from: number; to: number }[];
    wanders: boolean;
    cycles: { period: number; share: number; name: string }[];
    window: [number, number] | null;
  } | null;
}
