/** Races the families: all get a cheap first round, and only those that could still win get more. */
import type { Quantity } from '../base/quantity.ts';
import { FAMILIES, familyOf } from '../models/registry.ts';
import type { RankedModel } from './score-model.ts';
import type { Ranking, SearchStep } from './search.ts';
import { isSimple, shortlist } from './shortlist.ts';

/**
 * Who stays in the race: of the first `places`, those whose score is at most `factor` times the leader's, plus `margin`.
 * The factor leaves room for what a full fit and tuning may gain. The margin is for the scatter of a few paths, which
 * in a simple model is a few percent of the capacity however well it fits.
 */
const CONTENDERS = {
  best: { places: 4, factor: 1.6, margin: 0 },
  simple: { places: 6, factor: 1.3, margin: 0.03 },
};
/** The progress after the first round, and before the test on unseen traffic: about their share of the time. */
const PROGRESS = { started: 0.5, decided: 0.92 };

/** Its steps may run at once. `span` is the progress at its start and at its end. */
interface Round {
  steps: SearchStep[];
  span: [number, number];
}

const isTunable = ({ family }: RankedModel) => familyOf(family).tuningDirections !== undefined;

const contenders = (entries: RankedModel[], { places, factor, margin }: typeof CONTENDERS.best) =>
  entries.slice(0, places).filter(({ score }) => score <= factor * entries[0].score + margin);

/**
 * The rounds of a search. `ranking` gives the outcome of those so far, and nothing else decides the next. The race
 * goes on until every contender is fully fitted and those for first place are tuned, so a family comes back when
 * those ahead of it turn out worse than they looked.
 */
export function* rounds(quantity: Quantity, ranking: () => Ranking): Generator<Round> {
  const suited = FAMILIES.filter((family) => !family.unsuited(quantity));
  const first = suited.toSorted(
    (a, b) => Number(b.group === 'Fitted histogram') - Number(a.group === 'Fitted histogram'),
  );
  yield { steps: first.map(({ id }) => ({ fit: id, rough: true })), span: [0, PROGRESS.started] };

  const [checked, tuned] = [new Set<string>(), new Set<string>()];
  const nextForBest = (entry: RankedModel): SearchStep[] => {
    const { family } = entry;
    const due = [checked, tuned].find((stage) => !stage.has(family));
    due?.add(family);
    return due ? [due === checked ? { fit: family } : { refine: entry }] : [];
  };
  let done = PROGRESS.started;
  for (;;) {
    const { entries } = ranking();
    const simple = contenders(shortlist(ranking(), quantity).entries.filter(isSimple), CONTENDERS.simple);
    const leaders = contenders(entries, CONTENDERS.best);
    // The best simple model is tuned too if it is among the first, however far behind the winner.
    const best = entries
      .slice(0, CONTENDERS.best.places)
      .filter(
        (entry) => leaders.includes(entry) || (entry === simple[0] && !entry.rough && isTunable(entry)),
      );
    const steps = [
      ...best.flatMap(nextForBest),
      ...simple
        .filter((entry) => entry.rough && !best.includes(entry))
        .map(({ family }) => ({ fit: family, quick: true })),
    ];
    if (steps.length === 0) break;
    // The number of rounds is not known, so each takes half of what is left.
    const span: Round['span'] = [done, (done + PROGRESS.decided) / 2];
    yield { steps, span };
    done = span[1];
  }
  yield {
    steps: ranking()
      .entries.slice(0, 1)
      .map((entry) => ({ holdout: entry })),
    span: [done, 1],
  };
}
