/** What is asked of a calculator, as a link stores it. The calculator checks the ranges, when it answers. */
import { z } from 'zod';
import { lawSchema, sameLaw } from './holding-law.ts';

export const CALCULATOR_IDS = [
  'erlang-b',
  'erlang-c',
  'erlang-a',
  'engset-loss',
  'engset-delay',
  'overflow',
  'equivalent-random',
  'hayward',
  'gi-m-k',
  'admission',
] as const;
export type CalculatorId = (typeof CALCULATOR_IDS)[number];

/** The staffing table has inputs like a calculator's, and a trace in place of a load. */
export const SHEET_IDS = [...CALCULATOR_IDS, 'staffing'] as const;
export type SheetId = (typeof SHEET_IDS)[number];

export const MOST_ROWS = 8;
/** Stands for the goal, where inputs are named. */
export const GOAL = 'goal';

const key = z.string().max(40);
const points = z.array(z.number().positive()).min(1).max(200);

/** Peakedness against holding time, or effective bandwidth against the decay of the backlog's tail. */
const curveSchema = z
  .strictObject({
    name: z.string().max(200),
    /** The id of the trace that it was taken from. */
    trace: z.string().max(80).optional(),
    /** The open doubts about the file behind that traffic, as a model keeps them. */
    assumed: z.array(z.string().max(1000)).max(21).optional(),
    /** The calls a second that were taken with it. */
    rate: z.number().optional(),
    x: points,
    y: points,
    /** The peakedness for another law of holding times than the exponential, which `y` is for. */
    other: z.strictObject({ law: lawSchema, y: z.array(z.number().min(0)).max(200) }).optional(),
  })
  .refine(({ x, y }) => x.length === y.length && x.every((at, i) => i === 0 || at > x[i - 1]))
  .refine(({ x, other }) => !other || other.y.length === x.length);

export const questionSchema = z.strictObject({
  /** Times are in seconds, rates per second, and shares are fractions. */
  values: z.record(key, z.number()),
  rows: z.record(key, z.array(z.array(z.number()).max(8)).max(MOST_ROWS)).optional(),
  /** How the holding times vary. */
  law: lawSchema.optional(),
  /** Taken from a trace or a model. */
  curve: curveSchema.optional(),
  /** The input to find, so that the result `target` equals `goal`. */
  unknown: key.optional(),
  target: key.optional(),
  goal: z.number().optional(),
  /** The inputs that are not the question's own: the workspace's values take their place, or they are assumed. */
  borrowed: z.array(key).max(20).optional(),
  /** For a staffing table of a trace with no clock: its start, in seconds after midnight. */
  startsAt: z.number().min(0).lt(86_400).optional(),
  /** The input along the chart's horizontal axis, unless the view has chosen one. */
  varied: key.optional(),
});

export type Question = z.infer<typeof questionSchema>;
export type TakenCurve = z.infer<typeof curveSchema>;

/** On logarithmic axes, after `floor` is taken off; level beyond both ends. */
export function curveAt({ x, y }: TakenCurve, at: number, floor = 0): number {
  const next = x.findIndex((each) => each >= at);
  if (next <= 0) return y[next === 0 ? 0 : y.length - 1];
  const [from, to] = [y[next - 1], y[next]].map((each) => Math.max(1e-300, each - floor));
  return floor + from * (to / from) ** (Math.log(at / x[next - 1]) / Math.log(x[next] / x[next - 1]));
}

/** Peakedness tends to 1 for holding times shorter than any gap. For exponential ones it is at least a half. */
export function peakednessAt(curve: TakenCurve, holding: number, least = 0.5): number {
  return holding < curve.x[0]
    ? 1 + ((curve.y[0] - 1) * holding) / curve.x[0]
    : curveAt(curve, holding, least);
}

/** The curve for the question's own law of holding times, if it was taken with that law. */
export function curveForLaw({ curve, law }: Pick<Question, 'curve' | 'law'>): TakenCurve | undefined {
  return curve?.other && law && sameLaw(curve.other.law, law) ? { ...curve, y: curve.other.y } : undefined;
}
