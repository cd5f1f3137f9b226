import type { Progress } from '../core/base/progress.ts';
import type { Amounts } from '../core/calculators/calculator.ts';
import { check } from '../core/calculators/check.ts';
import { takeTraffic, type OfferedTraffic } from '../core/calculators/from-traffic.ts';
import type { CalculatorId, Question } from '../core/calculators/question.ts';
import { CALCULATORS } from '../core/calculators/registry.ts';
import { checkStaffing, staffing } from '../core/calculators/staffing.ts';
import { queueTraffic, subjectOf, type SubjectRef } from './queue.ts';

export interface SourceRef {
  name: string;
  ref: Exclude<SubjectRef, 'poisson'>;
  seed: number;
}

async function sourceOf({ name, ref, seed }: SourceRef): Promise<OfferedTraffic> {
  return { name, seed, subject: await subjectOf(ref), traffic: await queueTraffic(ref) };
}

export async function takeFor(id: CalculatorId, question: Question, source: SourceRef) {
  return takeTraffic(CALCULATORS[id], question, await sourceOf(source));
}

export async function checkAnswer(
  id: CalculatorId,
  values: Amounts,
  question: Question,
  source: SourceRef,
  progress: Progress,
) {
  return check(CALCULATORS[id], values, question, await sourceOf(source), progress);
}

export async function staffingTable(values: Amounts, source: SourceRef) {
  return staffing(values, await sourceOf(source));
}

export async function checkStaffingTable(values: Amounts, source: SourceRef, progress: Progress) {
  return checkStaffing(values, await sourceOf(source), progress);
}
