import { z } from 'zod';
import { measureSample } from '../core/measure/report.ts';
import { checkData, checkOptions } from './arguments.ts';
import type { Data, MeasureOptions, Statistics } from './types.ts';

// The ranges depend on the quantity, and the core checks them.
const OPTIONS = { lags: z.number().optional(), mu: z.array(z.number()).min(1).optional() };

/** Moments, autocorrelation, peakedness and Hurst parameter. What the data cannot give is null, with a note. */
export function measure(data: Data, options: MeasureOptions = {}): Statistics {
  return measureSample(checkData(data), checkOptions(options, OPTIONS));
}
