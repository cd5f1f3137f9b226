/** What the traffic needs for the target, and why. */
import { useEffect, useMemo } from 'react';
import type { Need } from '../../api/need.ts';
import type { Burst } from '../../api/types.ts';
import { formatAmount } from '../../core/base/amounts.ts';
import { formatMoment } from '../../core/base/format-moment.ts';
import { countOf, formatNumber, formatPercent } from '../../core/base/format.ts';
import { caveatOn } from '../../core/models/quality.ts';
import { COMPARED_NAME } from '../../state/compared.ts';
import { modelNeeds, retryNeeds, useNeeds } from '../../state/needs.ts';
import { withLabels } from '../../state/option-labels.ts';
import { tradingOff } from '../../state/plans.ts';
import type { Asked } from '../../state/target.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { ComparedNeed } from '../compare/compared-need.tsx';
import { Table } from '../controls/table.tsx';
import { usePalette } from '../theme.ts';
import { tradeOffFigure, waitFigure } from './answer-figures.ts';
import { Conclusion, NoConclusion } from './conclusion.tsx';
import { NeedDots, type Dot } from './need-dots.tsx';
import {
  baselineName,
  figureInWords,
  goalInWords,
  hasTwoCases,
  needInWords,
  needUnit,
  togetherInWords,
} from './words.ts';

/** More would be a list, and no longer the few moments to look into. */
const BURSTS_LISTED = 6;

function Dots({ asked, own }: { asked: Asked; own: Need }) {
  const { results, problems } = useNeeds();
  const models = useWorkspace(({ document }) => document.models);
  const palette = usePalette();
  const dotOf = (key: string, name: string, colour: string, caveat?: string): Dot[] => {
    const [need, problem] = [results[key], problems[key]];
    if (!need && !problem) return [];
    const { value = null, low = null, high = null, inSlots } = need ?? {};
    const unseen = inSlots && !own.inSlots && 'in slots, so a lower bound';
    return [
      {
        key,
        name,
        colour,
        caveat: [caveat, unseen].filter(Boolean).join('; '),
        value,
        low,
        high,
        reason: withLabels(problem ?? 'No capacity is enough.'),
      },
    ];
  };
  const baseline = {
    key: 'baseline',
    name: baselineName(asked),
    colour: palette.baseline,
    low: null,
    high: null,
  };
  const dots = [
    ...dotOf('trace', 'Trace', palette.trace),
    ...dotOf('compared', COMPARED_NAME, palette.compared),
    ...models.flatMap((model) =>
      dotOf(String(model.id), model.name, palette.models[model.colour], caveatOn(model, 'trace' in results)),
    ),
    ...(own.baseline === null ? [] : [{ ...baseline, value: own.baseline }]),
  ];
  return <NeedDots dots={dots} factor={needUnit(asked).factor} />;
}

function Comparisons({
  asked,
  own,
  ofTrace,
}: {
  asked: Asked;
  own: Need & { value: number };
  ofTrace: boolean;
}) {
  const { value, mean, baseline, together, servers } = own;
  const { target, traffic } = asked;
  const time = (seconds: number) => formatAmount('time', seconds, { traffic });
  const twoCases = hasTwoCases(value, together);
  return (
    <ul className="comparisons">
      {twoCases && (
        <>
          <li>
            <b>If new users burst at their own moments, {needInWords(value, asked)} is the best guess.</b>{' '}
            Separate people do.
            {own.high !== null && own.high > value && (
              <>
                {' '}
                Their bursts may meet by chance: <b>{needInWords(own.high, asked)}</b> sufficed in 95% of the
                simulations.
              </>
            )}
          </li>
          <li>
            <b>If everything grows together, take {needInWords(together, asked)}.</b> Choose that if a timer,
            a batch job or retries set off your bursts, or if you cannot tell.{' '}
            <button type="button" className="link" onClick={() => editView({ capacity: 'growth' })}>
              Compare with today
            </button>
          </li>
        </>
      )}
      {servers?.replicas && target.perReplica && (
        <li>
          {twoCases ? 'The lower number' : 'That'} is <b>{countOf(servers.replicas, 'replica')}</b> of{' '}
          {countOf(target.perReplica, 'worker')}.
        </li>
      )}
      <li>
        {twoCases ? 'The lower number' : 'It'} is <b>{formatNumber(value / mean, 2)} times</b>{' '}
        {servers
          ? `the ${formatNumber(mean)} that are busy on average, at ${time(servers.meanService)} each.`
          : `the mean rate of ${needInWords(mean, asked)}.`}
      </li>
      {baseline !== null && (
        <li>
          {servers
            ? 'The Erlang C formula, which assumes no bursts, says'
            : 'Random traffic with no bursts (Poisson) would need'}{' '}
          <b>{needInWords(baseline, asked)}</b>
          {servers?.erlangCWait && baseline < value
            ? `, with which the wait would be ${time(servers.erlangCWait)}.`
            : '.'}
        </li>
      )}
      {together && !twoCases && <li>{togetherInWords(value, together, asked)}</li>}
      <ComparedNeed asked={asked} own={own} />
      {ofTrace && (
        <li>
          This is one fixed number for all the traffic in the file, and other days will differ.{' '}
          <button type="button" className="link" onClick={() => editView({ capacity: 'plan' })}>
            Plan ahead
          </button>
        </li>
      )}
    </ul>
  );
}

function Bursts({ asked: { traffic, target }, bursts }: { asked: Asked; bursts: Burst[] }) {
  const time = (seconds: number) => formatAmount('time', seconds, { traffic });
  const harm = target.goal === 'wait' ? 'Late ones' : 'Loss';
  return (
    <section className="card sheet" aria-label="The bursts that decide it">
      <h2>The bursts that decide it</h2>
      <p className="help">With a little less, the target would be missed here.</p>
      <Table
        head={['Starts', 'Lasts', 'Rate / mean', harm]}
        rows={bursts
          .slice(0, BURSTS_LISTED)
          .map(({ start, from, to, timesMean, share }) => [
            start ? formatMoment(start) : `after ${time(from)}`,
            time(to - from),
            `${formatNumber(timesMean, 2)} ×`,
            formatPercent(share),
          ])}
      />
    </section>
  );
}

export function AnswerTab({ asked }: { asked: Asked }) {
  useEffect(() => modelNeeds.follow(), []);
  useEffect(() => tradingOff.follow(), []);
  const { results, problems, pending } = useNeeds();
  const trade = tradingOff.useStore();
  const key = useWorkspace(({ trace, document }) => (trace ? 'trace' : String(document.view.selected)));
  const model = useWorkspace(({ document }) => document.models.find(({ id }) => String(id) === key));
  const [name, palette, own] = [model?.name ?? 'Trace', usePalette(), results[key]];
  const colour = model ? palette.models[model.colour] : palette.trace;
  const figure = useMemo(() => {
    const look = { name, colour, palette };
    return own?.servers
      ? waitFigure(own.servers, asked, look)
      : tradeOffFigure(trade.results.only, trade.problems.only, own, asked, look);
  }, [own, trade.results.only, trade.problems.only, asked, name, colour, palette]);
  if (!own)
    return (
      <div className="section" aria-busy={pending}>
        <NoConclusion
          problem={model?.visible === false ? `${name} is hidden.` : problems[key]}
          onRetry={retryNeeds}
        />
      </div>
    );
  const { value } = own;
  return (
    <div className="section" aria-busy={pending || trade.pending}>
      <Conclusion
        asked={asked}
        label="The answer"
        figure={
          value === null
            ? 'No capacity is enough'
            : `${own.atLeast ? 'at least ' : ''}${figureInWords(value, own.together, asked)}`
        }
        meaning={`${model ? `for ${name} ` : ''}${goalInWords(asked)}`}
        aside={<Dots asked={asked} own={own} />}
        warnings={own.warnings}
        notes={own.notes}
      >
        {value !== null && <Comparisons asked={asked} own={{ ...own, value }} ofTrace={!model} />}
      </Conclusion>
      <div className="evidence">
        <Chart figure={figure} />
        {own.bursts.length > 0 && <Bursts asked={asked} bursts={own.bursts} />}
      </div>
    </div>
  );
}
