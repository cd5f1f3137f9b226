import type { Progress } from '../../core/progress.ts';
import type { Values } from '../../core/teletraffic/calculator.ts';
import { CALCULATORS } from '../../core/teletraffic/calculators.ts';
import { check } from '../../core/teletraffic/check.ts';
import type { CalculatorId, Question } from '../../core/teletraffic/question.ts';
import { checkStaffing, staffing } from '../../core/teletraffic/staffing.ts';
import { takeTraffic, type Source } from '../../core/teletraffic/take.ts';
import { queueTraffic, subjectOf, type SubjectRef } from './queue.ts';

export interface SourceRef {
  name: string;
  ref: Exclude<SubjectRef, 'poisson'>;
  seed: number;
}

async function sourceOf({ name, ref, seed }: SourceRef): Promise<Source> {
  return { name, seed, subject: await subjectOf(ref), traffic: await queueTraffic(ref) };
}

export async function takeFor(id: CalculatorId, question: Question, source: SourceRef) {
  return takeTraffic(CALCULATORS[id], question, await sourceOf(source));
}

export async function checkAnswer(
  id: CalculatorId,
  values: Values,
  question: Question,
  source: SourceRef,
  progress: Progress,
) {
  return check(CALCULATORS[id], values, question, await sourceOf(source), progress);
}

export async function staffingTable(values: Values, source: SourceRef) {
  return staffing(values, await sourceOf(source));
}

export async function checkStaffingTable(values: Values, source: SourceRef, progress: Progress) {
  return checkStaffing(values, await sourceOf(source), progress);
}
