/** What the time after the trace will need, and how such plans would have done on the trace itself. */
import { FileDown } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import type { Plan } from '../../api/types.ts';
import { policyRows } from '../../core/planning/forecast/words.ts';
import { scheduleCsv } from '../../core/write/schedule-csv.ts';
import { planning } from '../../state/plans.ts';
import type { Asked } from '../../state/target.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Button } from '../controls/button.tsx';
import { Table } from '../controls/table.tsx';
import { download } from '../download.ts';
import { usePalette } from '../theme.ts';
import { hasWeekMap } from './by-day.ts';
import { Conclusion, NoConclusion } from './conclusion.tsx';
import { backtestFigure, fanFigure } from './plan-figures.ts';
import { planInWords, planWarningsOf } from './plan-words.ts';
import { TargetAmount } from './target-panel.tsx';
import { WeekMap } from './week-map.tsx';

export function PlanFields({ asked }: { asked: Asked }) {
  return (
    <>
      <h3>For when, and how sure</h3>
      <TargetAmount asked={asked} name="horizon" />
      <TargetAmount asked={asked} name="every" />
      <TargetAmount asked={asked} name="confidence" />
      <details>
        <summary>The autoscaler to compare with</summary>
        <TargetAmount asked={asked} name="targetLoad" />
        <TargetAmount asked={asked} name="startUp" placeholder="automatic" />
      </details>
    </>
  );
}

function Policies({ plan }: { plan: Plan }) {
  const [head, ...rows] = policyRows(plan.backtest, plan);
  return (
    <section className="card sheet policies" aria-label="Three ways to provide it">
      <h2>Three ways to provide it</h2>
      <p className="help">
        Each was replayed on the tested stretches. The mean capacity is what you pay for.
      </p>
      {rows.length > 0 ? <Table head={head} rows={rows} /> : <p>{plan.backtest.answer}</p>}
    </section>
  );
}

function Planned({ asked, plan }: { asked: Asked; plan: Plan }) {
  const palette = usePalette();
  const [fan, backtest] = useMemo(
    () => [fanFigure(plan, asked, palette), backtestFigure(plan, asked, palette)],
    [plan, asked, palette],
  );
  const file = useWorkspace(({ trace }) => trace?.name.replace(/\.\w+$/, ''));
  const save = () => download(new Blob([scheduleCsv(plan)], { type: 'text/csv' }), `${file} schedule`, 'csv');
  const { figure, meaning, offers } = planInWords(plan, asked);
  return (
    <>
      <Conclusion
        asked={asked}
        label="The plan"
        figure={figure}
        meaning={meaning}
        aside={
          plan.every && (
            <Button icon={FileDown} onClick={save}>
              Save the schedule
            </Button>
          )
        }
        warnings={planWarningsOf(plan, asked)}
        notes={plan.notes}
      >
        <ul className="comparisons">
          {offers.map(({ name, text }) => (
            <li key={name}>
              <b>{name}</b> {text}
            </li>
          ))}
        </ul>
      </Conclusion>
      <Chart figure={fan} />
      {hasWeekMap(plan) && <WeekMap plan={plan} asked={asked} />}
      <div className="evidence">
        <Chart figure={backtest} />
        <Policies plan={plan} />
      </div>
    </>
  );
}

export function PlanTab({ asked }: { asked: Asked }) {
  useEffect(() => planning.follow(), []);
  const { results, problems, pending } = planning.useStore();
  return (
    <div className="section" aria-busy={pending}>
      {results.only ? (
        <Planned asked={asked} plan={results.only} />
      ) : (
        <NoConclusion problem={problems.only} onRetry={planning.retry} />
      )}
    </div>
  );
}
