import { useEffect, useMemo, useState } from 'react';
import { formatNumber } from '../../core/base/format.ts';
import { caveatOn } from '../../core/models/quality.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import { EXPERIMENT_IDS, MOST_SOURCES, type ExperimentId } from '../../core/queue/settings.ts';
import { opening } from '../../state/queue-settings.ts';
import { followQueue, resumeQueue, useOutcomes } from '../../state/queue.ts';
import type { Asked } from '../../state/target.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { NoConclusion } from '../capacity/conclusion.tsx';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { useSeries } from '../sheets/series.ts';
import { usePalette } from '../theme.ts';
import { figuresOf, FORMULA_MENUS, type QueueSeries } from './figures.ts';
import { FormulaTools, useChosenFormulas } from './formula-tools.tsx';
import { QUESTIONS } from './questions.ts';
import { QueueConclusion } from './queue-conclusion.tsx';
import { ResultsTable } from './results-table.tsx';
import { useOpenQueue, type OpenQueue } from './setting.tsx';
import '../sheets/sheets.css';
import './queue.css';

const QUEUES = EXPERIMENT_IDS.map((value) => ({
  value,
  label: `${QUESTIONS[value].question} (${EXPERIMENTS[value].label})`,
}));

/** The traces, the models and the baseline, in that order. */
function useQueueSeries(experiment: ExperimentId): QueueSeries[] {
  const results = useOutcomes((state) => state.results);
  const models = useWorkspace(({ document }) => document.models);
  const besideTrace = useWorkspace(({ trace }) => Boolean(trace));
  const ordered = useMemo(() => {
    const { trace, compared, baseline, ...ofModels } = results;
    return [trace, compared, ...Object.values(ofModels), baseline].flatMap((result) =>
      result?.experiment === experiment ? [{ ...result, result }] : [],
    );
  }, [results, experiment]);
  const series = useSeries(ordered, EXPERIMENTS[experiment].baseline);
  return useMemo(
    () =>
      series.map((each) => {
        const model = models.find(({ id }) => id === each.result.sourceId);
        return { ...each, caveat: model && caveatOn(model, besideTrace) };
      }),
    [series, models, besideTrace],
  );
}

function Charts({ experiment, figures }: { experiment: ExperimentId; figures: [string, Figure][] }) {
  return (
    figures.length > 0 && (
      <div className="evidence">
        {figures.map(([id, figure]) => (
          <Chart key={id} figure={figure} className={id}>
            {id === FORMULA_MENUS[experiment]?.chart && <FormulaTools experiment={experiment} />}
          </Chart>
        ))}
      </div>
    )
  );
}

function Findings({ queue }: { queue: OpenQueue }) {
  const { experiment, settings } = queue;
  const theory = useChosenFormulas(experiment);
  const linear = useWorkspace(({ document }) => document.view.linearOverflow);
  const series = useQueueSeries(experiment);
  const stopped = useOutcomes(({ problems }) => Object.keys(problems).length > 0);
  const palette = usePalette();
  const [showsAll, setShowsAll] = useState(false);
  // The charts follow the results, not the controls, which run ahead of them.
  const drawn = series[0]?.result.settings ?? settings;
  const figures = useMemo(
    () => figuresOf(experiment, drawn, series, palette, { theory, linear }),
    [experiment, drawn, series, palette, theory, linear],
  );
  const { charts } = QUESTIONS[experiment];
  const further = figures.filter(([id]) => !charts.includes(id));
  const refused = series.length > 0 && series.every(({ result }) => result.reason);
  return (
    <>
      <QueueConclusion queue={queue} series={series} />
      {stopped && (
        <p className="callout stopped">
          The simulation stopped early, so these results are rough.
          <Button onClick={resumeQueue}>Go on</Button>
        </p>
      )}
      {!refused && (
        <>
          <Charts experiment={experiment} figures={figures.filter(([id]) => charts.includes(id))} />
          <details
            className="queue-more"
            open={showsAll}
            onToggle={(event) => setShowsAll(event.currentTarget.open)}
          >
            <summary>{further.length > 0 ? 'All figures, and more charts' : 'All figures'}</summary>
          </details>
          {showsAll && <ResultsTable experiment={experiment} setup={drawn} series={series} theory={theory} />}
          {showsAll && <Charts experiment={experiment} figures={further} />}
        </>
      )}
    </>
  );
}

/** The papers' queues, one at a time, each under the question that it answers. */
export default function QueuesTab({ asked }: { asked: Asked }) {
  useEffect(followQueue, []);
  const queue = useOpenQueue(asked);
  const { experiment, settings } = queue;
  const running = useOutcomes(({ pending }) => pending);
  const choosing = opening.useStore(({ pending }) => pending);
  const tooFast =
    (experiment === 'multiplex' || experiment === 'priority') &&
    settings.link > MOST_SOURCES * asked.traffic.mean;
  return (
    <div className="section queues" aria-busy={running || choosing}>
      <div className="queue-question">
        <Select
          label="Queue"
          value={experiment}
          options={QUEUES}
          onChange={(value) => editView({ experiment: value })}
        />
        <HelpLink topic={QUESTIONS[experiment].topic} label="About this queue" />
      </div>
      {tooFast ? (
        <NoConclusion
          problem={`At most ${formatNumber(MOST_SOURCES)} sources are simulated, and this link would hold more. Choose a slower one.`}
          onRetry={resumeQueue}
        />
      ) : (
        <Findings key={experiment} queue={queue} />
      )}
    </div>
  );
}
