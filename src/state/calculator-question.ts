/** A calculator's question as the page asks it: what was typed into it, and what it shares with the target. */
import { useMemo } from 'react';
import { withValue } from '../core/calculators/inputs.ts';
import { GOAL, type Question, type SheetId } from '../core/calculators/question.ts';
import {
  borrowing,
  carriedOver,
  hasCalls,
  nameIn,
  offersOf,
  originsOf,
  plainMean,
  targetChange,
  untouched,
  withOffers,
  type Offer,
  type Offers,
  type Origins,
} from '../core/planning/shared-question.ts';
import { referenceSource } from './models.ts';
import { editTarget, useTarget } from './target.ts';
import { useTraffic } from './traffic.ts';
import { useComputed } from './use-computed.ts';
import { editInputs, editView, sameJson, useWorkspace } from './workspace.ts';

const questionsNow = () => useWorkspace.getState().document.inputs.questions ?? {};
const inputsWith = (id: SheetId, question: Question) => ({
  questions: { ...questionsNow(), [id]: question },
});

export const ask = (id: SheetId, question: Question) => editInputs(inputsWith(id, question));

/** Opens the sheet that an answer leads to, with the numbers that were typed. */
export function switchFormula(from: SheetId, to: SheetId): void {
  const questions = questionsNow();
  const carried = carriedOver(from, to, questions);
  if (!sameJson(carried, questions[to] ?? untouched(to))) ask(to, carried);
  editView({ calculator: to });
}

/** What the target and the traffic offer. A service time that names columns or other distributions is measured by a job. */
function useOffers() {
  const asked = useTarget();
  const describing = useTraffic(({ pending }) => pending);
  const service = asked && hasCalls(asked.traffic) ? asked.target.service : null;
  const plain = service === null ? NaN : plainMean(service);
  const { source } = referenceSource();
  const measured = useComputed(
    'mean-service',
    'Measuring the service time',
    service !== null && Number.isNaN(plain) && source
      ? { subject: [asked?.traffic, service], work: (tasks) => tasks.meanService(source, service) }
      : null,
  );
  const mean = measured.result ?? plain;
  const offers = useMemo(() => {
    if (!asked) return {};
    const { traffic, target, facts } = asked;
    const from: Offer['from'] =
      target.service === facts.service
        ? 'traffic'
        : target.assumed.includes('service')
          ? 'assumed'
          : 'target';
    return offersOf(traffic, target, mean > 0 ? { value: mean, from } : undefined);
  }, [asked, mean]);
  const pending = (describing && !asked) || measured.busy;
  return { asked, offers, pending, problem: measured.problem };
}

/** `usual` adds to what the workspace offers. */
export function useQuestion(id: SheetId, usual?: Offers) {
  const stored = useWorkspace(({ document }) => document.inputs.questions?.[id]);
  const trace = useWorkspace((state) => state.trace?.id);
  const shared = useOffers();
  const offers = useMemo((): Offers => ({ ...shared.offers, ...usual }), [shared.offers, usual]);
  const question = useMemo(() => {
    const filled = withOffers(id, stored ?? untouched(id), offers);
    const { curve } = filled;
    return curve?.trace && curve.trace !== trace
      ? { ...filled, curve: { ...curve, name: 'an earlier trace' } }
      : filled;
  }, [id, stored, offers, trace]);

  /** Stores an input as borrowed, in one step with the change of the target, if the target has a place for it. */
  const share = (changed: Question, key: string, value: number | undefined) => {
    const change = shared.asked && targetChange(nameIn(id, changed, key), value, shared.asked);
    if (change) editTarget(change, inputsWith(id, borrowing(changed, key)));
    return Boolean(change);
  };
  const withDefault = (key: string) =>
    borrowing(withValue(question, key, key === GOAL ? undefined : untouched(id).values[key]), key);
  const origins: Origins = originsOf(id, question, offers);
  return {
    ...shared,
    id,
    offers,
    question,
    origins,
    /** What lends its rate, in a sentence. */
    lender: trace ? 'the trace' : 'the model',
    ask: (changed: Question) => ask(id, changed),
    /** Undefined leaves an optional input out. */
    type(key: string, value: number | undefined) {
      const changed = withValue(question, key, value);
      if (value === undefined || !share(changed, key, value)) ask(id, changed);
    },
    /** Drops the question's own value for the workspace's. */
    borrow: (key: string) => ask(id, withDefault(key)),
    /** Drops the user's value, in the target too if it is the target's. */
    assume(key: string) {
      if (origins[key] === 'differs' || !share(withDefault(key), key, undefined)) ask(id, withDefault(key));
    },
  };
}

export type Asking = ReturnType<typeof useQuestion>;
