/** What an answer rests on, and how it stands to the Capacity view's. */
import type { ReactNode } from 'react';
import { formatAmount } from '../../core/base/amounts.ts';
import { countOf, formatList } from '../../core/base/format.ts';
import { goalField } from '../../core/calculators/inputs.ts';
import { GOAL } from '../../core/calculators/question.ts';
import { CALCULATORS } from '../../core/calculators/registry.ts';
import { nameIn, sheetOf, valueIn, type Origins } from '../../core/planning/shared-question.ts';
import type { Asking } from '../../state/calculator-question.ts';
import { traceNeed } from '../../state/needs.ts';
import { editTarget } from '../../state/target.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { serversWord } from '../capacity/words.ts';

/** These shape a table. They are no guess about the world, and the target has none. */
const LAYOUT = ['cycle', 'period'];

/** @example "holding time 3 min and patience 2 min" */
function inputsInWords({ id, question, origins }: Asking, origin: Origins[string], except: string[]): string {
  const keys = Object.keys(origins).filter((key) => origins[key] === origin && !except.includes(key));
  return formatList(
    keys.map((key) => {
      const isGoal = key === GOAL && id !== 'staffing';
      const { label, kind } = isGoal
        ? goalField(CALCULATORS[id], nameIn(id, question, key))
        : sheetOf(id).inputs[key];
      return `${label.toLowerCase()} ${formatAmount(kind, valueIn(id, question, key) ?? NaN)}`;
    }),
  );
}

/** Spans, because the answer is an `output`. */
export function Grounds({ asking }: { asking: Asking }) {
  const assumed = inputsInWords(asking, 'assumed', LAYOUT);
  const own = inputsInWords(asking, 'differs', LAYOUT);
  return (
    <>
      {assumed && <span className="grounds">Assumed, until you give your own: {assumed}.</span>}
      {own && <span className="grounds">Not as in the Capacity view: {own}.</span>}
      {asking.problem && 'holding' in asking.question.values && (
        <span className="grounds">The target’s service time could not be used. {asking.problem}</span>
      )}
    </>
  );
}

/** Opens a tab of the Capacity view, on the goal that counts servers. */
export function CapacityLink({ tab, children }: { tab: 'answer' | 'plan'; children: ReactNode }) {
  const open = () => {
    editTarget({ goal: 'wait' });
    editView({ open: 'capacity', capacity: tab });
  };
  return (
    <button type="button" className="link" onClick={open}>
      {children}
    </button>
  );
}

/** Whether the sheet finds servers for the trace's calls and the target's waits, as the Capacity view does. */
function asksAsCapacity({ id, question, origins, offers }: Asking): boolean {
  const isShared = (key: string) =>
    offers[nameIn(id, question, key)] && origins[key] && origins[key] !== 'differs';
  if (id === 'staffing') return ['holding', 'within', 'serviceLevel'].every(isShared);
  return question.unknown === 'servers' && ['rate', 'holding', 'within', GOAL].every(isShared);
}

function reasonFor({ id, asked }: Asking, fewer: boolean): string {
  if (id === 'staffing')
    return `That is one number for all hours${asked?.target.growth === 1 ? '' : ' and for more users'}, with no shrinkage and no one giving up, while this table follows the load.`;
  if (id === 'erlang-a')
    return 'There no caller gives up, and the calls keep their real bursts and busy hours.';
  const arrivals =
    id === 'gi-m-k'
      ? 'knows the bursts only by their peakedness'
      : 'takes calls to come at random at one steady rate';
  return `The formula ${arrivals}, with exponential holding times. The replay has the real arrivals and the target’s own service times${fewer ? '' : ', so trust it more'}.`;
}

/** Says so if the replay of the trace gives another count for the same question, or has not been asked it. */
export function ReplayNote({ asking, servers }: { asking: Asking; servers: number }) {
  const hasTrace = useWorkspace(({ trace }) => trace !== null);
  const { results, pending } = traceNeed.useStore();
  const { asked } = asking;
  if (asking.id === 'admission' && asking.offers.buffer && asked?.target.goal !== 'buffer')
    return (
      <p className="replay">
        The Capacity view has another goal now. It uses this buffer when its goal is Buffer.
      </p>
    );
  if (!asked || !hasTrace || !asksAsCapacity(asking)) return null;
  if (asked.target.goal !== 'wait')
    return (
      <p className="replay">
        The Capacity view is sizing a rate, not servers. It can count them with the trace’s real bursts.{' '}
        <CapacityLink tab="answer">Replay the trace for this target</CapacityLink>
      </p>
    );
  const replayed = pending ? null : results.only?.servers?.servers;
  if (!replayed || replayed === servers) return null;
  return (
    <p className={asking.id === 'staffing' ? 'replay' : 'replay callout'}>
      Replaying the trace for the same target needs <b>{countOf(replayed, serversWord(asked.traffic))}</b>.{' '}
      {reasonFor(asking, replayed < servers)} <CapacityLink tab="answer">See it in Capacity</CapacityLink>
    </p>
  );
}

/** Warns of a formula for random calls that has been given the rate of a bursty trace, unless the replay's count does. */
export function BurstsNote({ asking }: { asking: Asking }) {
  const grade = useWorkspace(({ trace }) => trace?.analysis?.grade);
  const { id, origins, asked } = asking;
  const atRandom =
    origins.rate === 'traffic' && id !== 'staffing' && !('peakedness' in CALCULATORS[id].inputs);
  const replayed = asksAsCapacity(asking) && asked?.target.goal === 'wait';
  if (!atRandom || replayed || (grade !== 'bursty' && grade !== 'very bursty')) return null;
  return (
    <p className="replay callout">
      This formula takes calls to come at random, but the trace is {grade}, so it will do worse than this
      says. Choose “In bursts” above, or{' '}
      <CapacityLink tab="answer">replay the trace in Capacity</CapacityLink>.
    </p>
  );
}
