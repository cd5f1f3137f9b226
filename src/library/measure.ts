import { z } from 'zod';
import { SETTINGS } from '../core/measure/burstiness/settings-schema.ts';
import { measureSample } from '../core/measure/report.ts';
import { checkData, checkOptions } from './arguments.ts';
import type { Data, MeasureOptions, Statistics } from './types.ts';

// The ranges depend on the quantity, and the core checks them.
const OPTIONS = { ...SETTINGS, lags: z.number().optional(), mu: z.array(z.number()).min(1).optional() };

/** Every measure of burstiness. What the data cannot give is null, with a note. */
export function measure(data: Data, options: MeasureOptions = {}): Statistics {
  return measureSample(checkData(data), checkOptions(options, OPTIONS));
}
