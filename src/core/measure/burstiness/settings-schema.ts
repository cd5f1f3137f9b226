import { z } from 'zod';
import { BURST_RULES, HOLDING_LAWS, HURST_METHODS, type BurstinessSettings } from './settings.ts';

const within = (low: number, high: number, what = 'a number') => {
  const error = `Must be ${what} from ${low} to ${high}.`;
  return z.number({ error }).min(low, { error }).max(high, { error });
};
const scale = within(1, 1e15);

/** Apart from the types, which the library's users get without zod. */
export const SETTINGS = {
  holding: z.enum(HOLDING_LAWS).optional(),
  phases: within(2, 10, 'a whole number').int({ error: 'Must be a whole number.' }).optional(),
  scv: within(1.1, 20).optional(),
  simulate: z.boolean().optional(),
  ranges: z
    .partialRecord(
      z.enum(HURST_METHODS),
      z.tuple([scale, scale]).refine(([low, high]) => low < high, 'Must rise.'),
    )
    .optional(),
  maig: within(1e-15, 1e15).optional(),
  rule: z.enum(BURST_RULES).optional(),
  minimum: within(0, 1e15).optional(),
  firstCell: z.boolean().optional(),
} satisfies Record<keyof BurstinessSettings, z.ZodType>;
