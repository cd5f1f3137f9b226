/** One line that answers the usual question: how bursty the traffic is, and what it needs. */
import { Fragment, useEffect, type ReactNode } from 'react';
import type { Need } from '../../api/need.ts';
import { formatAmount } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import { caveatOn } from '../../core/models/quality.ts';
import type { TargetKey } from '../../core/planning/workspace-target.ts';
import { bufferInWords, lossInWords } from '../../core/queue/answer.ts';
import { selectedNeed, traceNeed } from '../../state/needs.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Computed } from '../../state/recompute.ts';
import { useTarget, type Asked } from '../../state/target.ts';
import { useTraffic } from '../../state/traffic.ts';
import { editView, type OpenTrace } from '../../state/workspace.ts';
import { figureInWords, hasTwoCases } from '../capacity/words.ts';
import { lengthOf } from './stretches.ts';
import { lengthInWords } from './ticks.ts';
import type { Picture } from './use-picture.ts';

/** The parts of the target that the need rests on, each in a few words. */
function termsOf({ target, traffic }: Asked): [TargetKey, string][] {
  const time = (seconds: number) => formatAmount('time', seconds, { traffic });
  const loss: [TargetKey, string] = [
    'loss',
    target.loss > 0 ? `${lossInWords(target.loss)} loss` : 'no loss',
  ];
  if (target.goal === 'delay') return [['delay', `${time(target.delay)} delay`], loss];
  if (target.goal === 'buffer') return [['buffer', bufferInWords(target.buffer, traffic)], loss];
  return [
    ['wait', `${time(target.wait)} wait`],
    ['percentile', `for ${formatNumber(target.percentile, 6)}%`],
  ];
}

function Terms({ asked, need }: { asked: Asked; need: Need }) {
  const terms = termsOf(asked);
  if (need.servers)
    terms.push([
      'service',
      `${formatAmount('time', need.servers.meanService, { traffic: asked.traffic })} each`,
    ]);
  return (
    <span className="terms">
      (
      {terms.map(([key, words], i) => (
        <Fragment key={key}>
          {i > 0 && (key === 'percentile' ? ' ' : ', ')}
          {asked.target.assumed.includes(key) ? (
            <i title="Assumed, until you give your own under Capacity">{words}</i>
          ) : (
            words
          )}
        </Fragment>
      ))}
      )
    </span>
  );
}

function ToCapacity({ title, children }: { title: string; children: ReactNode }) {
  return (
    <button
      type="button"
      className="to-capacity"
      title={title}
      onClick={() => editView({ open: 'capacity', capacity: 'answer', ranking: undefined })}
    >
      {children}
    </button>
  );
}

/** The cause, without the advice that follows it. */
const firstClause = (problem: string) => problem.split(/[.:;](?:\s|$)|, so /)[0];

function NeedWords({ computed, id }: { computed: Computed<Need>; id: string }) {
  const asked = useTarget();
  const undescribed = useTraffic(({ problems }) => problems.only);
  const [need, problem] = [computed.results[id], undescribed ?? computed.problems[id]];
  if (problem === null)
    return <ToCapacity title="Open Capacity to work it out">capacity not worked out</ToCapacity>;
  if (problem)
    return (
      <ToCapacity title={withLabels(problem)}>no capacity: {firstClause(withLabels(problem))}</ToCapacity>
    );
  if (!asked || !need) return <span className="terms">working out its capacity…</span>;
  const { value, mean, atLeast, servers } = need;
  const { growth } = asked.target;
  return (
    <span className={computed.pending ? 'outdated' : undefined}>
      <ToCapacity title="Open Capacity, to see why and to set the target">
        {value === null
          ? 'no capacity is enough'
          : `needs ${atLeast ? 'at least ' : ''}${figureInWords(value, need.together, asked)}`}
      </ToCapacity>
      {growth !== 1 && ` at ${formatNumber(growth)} times the users`}
      {value !== null &&
        mean > 0 &&
        !hasTwoCases(value, need.together) &&
        `, ${formatNumber(value / mean, 2)} times ${growth === 1 ? 'its' : 'their'} mean${servers ? ' load' : ''}`}{' '}
      <Terms asked={asked} need={need} />
    </span>
  );
}

function Line({
  name,
  facts,
  busy,
  children,
}: {
  name: string;
  facts: (string | null | undefined)[];
  busy: boolean;
  children: ReactNode;
}) {
  return (
    <section className="summary-line" aria-label="Headline" aria-busy={busy}>
      <b title={name}>{name}</b>
      {facts.map((fact) => fact && ` · ${fact}`)}
      {children && <> · {children}</>}
    </section>
  );
}

function extentInWords({ outline, length, window }: Picture): string {
  const whole = lengthInWords(outline, length);
  return window ? `a window of ${lengthInWords(outline, lengthOf(window))} in ${whole}` : whole;
}

export function TraceHeadline({
  trace: { name, analysis },
  picture,
}: {
  trace: OpenTrace;
  picture: Picture | null;
}) {
  const computed = traceNeed.useStore();
  const describing = useTraffic(({ pending }) => pending);
  return (
    <Line
      name={name}
      facts={[picture && extentInWords(picture), analysis?.grade]}
      busy={computed.pending || describing}
    >
      {analysis && <NeedWords computed={computed} id="only" />}
    </Line>
  );
}

export function ModelHeadline({ model }: { model: WorkspaceModel }) {
  useEffect(() => selectedNeed.follow(), []);
  const computed = selectedNeed.useStore();
  const unchecked = !model.fit && model.unfitted ? ', so its trace may need much more' : '';
  const facts = [
    'a model, with no trace',
    (caveatOn(model, false) ?? '') + unchecked,
    model.visible ? '' : 'hidden',
  ];
  return (
    <Line name={model.name} facts={facts} busy={computed.pending}>
      {model.visible && <NeedWords computed={computed} id={String(model.id)} />}
    </Line>
  );
}
