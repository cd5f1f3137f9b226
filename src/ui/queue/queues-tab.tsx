import { useEffect, useMemo } from 'react';
import { doubtsOn } from '../../core/models/quality.ts';
import { OVERFLOW_METHODS } from '../../core/queue/analysis/overflow.ts';
import { poissonNote, sizingAnswer, unseenBursts } from '../../core/queue/answer.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import { EXPERIMENT_IDS, MOST_SOURCES, type ExperimentId } from '../../core/queue/settings.ts';
import { useTraceAssumed } from '../../state/assumed.ts';
import { useComparedAssumed } from '../../state/compared.ts';
import { withLabels } from '../../state/option-labels.ts';
import { settingsFor } from '../../state/queue-settings.ts';
import { followQueue, resumeQueue, useOutcomes, type Outcome } from '../../state/queue.ts';
import type { Asked } from '../../state/target.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { useSeries, type DrawnSeries } from '../sheets/series.ts';
import { usePalette } from '../theme.ts';
import { figuresOf } from './figures.ts';
import { ResultsTable } from './results-table.tsx';
import { Setting, SetupContext } from './setting.tsx';
import { TOOLBARS } from './toolbars.tsx';
import '../sheets/sheets.css';
import './queue.css';

const QUEUES = EXPERIMENT_IDS.map((value) => ({ value, label: EXPERIMENTS[value].label }));
const THEORIES = [
  { value: undefined, label: 'Best formula' },
  { value: 'all', label: 'Every formula' },
  ...Object.entries(OVERFLOW_METHODS).map(([value, label]) => ({ value, label })),
  { value: 'none', label: 'No formula' },
];

/** Each sentence once, after the names that it concerns unless that is everyone. */
function gathered(series: DrawnSeries<Outcome>[], pick: (outcome: Outcome) => string[]): string[] {
  const own = series.filter(({ result }) => result.sourceId !== 'baseline');
  return [...new Set(own.flatMap(({ result }) => pick(result)))].map((sentence) => {
    const names = own.filter(({ result }) => pick(result).includes(sentence)).map(({ name }) => name);
    return names.length === own.length ? sentence : `${names.join(', ')}: ${sentence}`;
  });
}

/** What the trace's results rest on, and then whatever else each model's do. */
function QueueAssumed({ series }: { series: DrawnSeries<Outcome>[] }) {
  const ofTrace = useTraceAssumed();
  const ofCompared = useComparedAssumed();
  const models = useWorkspace(({ document }) => document.models);
  const ofModels = gathered(series, ({ sourceId }) =>
    (models.find(({ id }) => id === sourceId)?.assumed ?? []).filter((each) => !ofTrace.includes(each)),
  );
  const shown = models.filter(({ id }) => series.some(({ result }) => result.sourceId === id));
  return <Assumed sentences={[...ofTrace, ...ofCompared, ...ofModels, ...shown.flatMap(doubtsOn)]} />;
}

function Answer({ series }: { series: DrawnSeries<Outcome>[] }) {
  const needs = series.flatMap(({ name, result: { sourceId, estimates, inSlots, settings: setup } }) =>
    estimates
      ? [
          {
            sourceId,
            setup,
            inSlots,
            name: sourceId === 'trace' ? 'the trace' : name,
            capacity: estimates.figures.capacity,
          },
        ]
      : [],
  );
  const own = needs.filter(({ sourceId }) => sourceId !== 'baseline' && sourceId !== 'compared');
  const poisson = needs.find(({ sourceId }) => sourceId === 'baseline')?.capacity;
  return (
    <section className="card answer" aria-label="The answer">
      <p>{own.length > 0 ? sizingAnswer(own[0].setup, own, poisson) : 'There is no answer yet.'}</p>
      <QueueAssumed series={series} />
    </section>
  );
}

function Experiment({ experiment, setup }: { experiment: ExperimentId; setup: ResolvedSettings }) {
  const { traffic } = setup;
  const theory = useWorkspace(({ document }) => document.view.overflowFormulas);
  const linear = useWorkspace(({ document }) => document.view.linearOverflow);
  const results = useOutcomes((state) => state.results);
  const ordered = useMemo(() => {
    const { trace, compared, baseline, ...models } = results;
    return [trace, compared, ...Object.values(models), baseline].flatMap((result) =>
      result?.experiment === experiment ? [{ ...result, result }] : [],
    );
  }, [results, experiment]);
  const series = useSeries(ordered, EXPERIMENTS[experiment].baseline);
  const stopped = useOutcomes(({ problems }) => Object.keys(problems).length > 0);
  const palette = usePalette();
  // The charts follow the results, not the controls, which run ahead of them.
  const drawn = series[0]?.result.settings ?? setup;
  const figures = useMemo(
    () => figuresOf(experiment, drawn, series, palette, { theory, linear }),
    [experiment, drawn, series, palette, theory, linear],
  );
  const warnings = gathered(series, ({ reason, warnings: all = [], settings: own, estimates }) => {
    // The answer's own sentence says when it is a lower bound.
    const said =
      experiment === 'sizing' && estimates
        ? unseenBursts(own, estimates.figures.capacity.value, 'the capacity')
        : [];
    return reason ? [reason] : all.filter((warning) => !said.includes(warning));
  });
  const notes = [
    ...traffic.notes,
    ...gathered(series, (outcome) => outcome.notes ?? []),
    ...(experiment === 'sizing' ? [poissonNote(setup)] : []),
  ];
  return (
    <>
      {experiment === 'sizing' ? <Answer series={series} /> : <QueueAssumed series={series} />}
      {warnings.map((warning) => (
        <output key={warning} className="callout">
          {withLabels(warning)}
        </output>
      ))}
      {stopped && (
        <p className="callout stopped">
          The simulation stopped early, so these results are rough.
          <Button onClick={resumeQueue}>Go on</Button>
        </p>
      )}
      <div className={`section-grid queue ${experiment}`}>
        {figures.map(([id, figure]) => (
          <Chart key={id} figure={figure} className={id}>
            {id === 'allocation' && (
              <>
                <Setting name="cutoff" />
                <Setting name="headroom" />
              </>
            )}
            {id === 'overflow' && (
              <>
                <Select
                  label="Formulas"
                  value={theory}
                  options={THEORIES}
                  onChange={(value) => editView({ overflowFormulas: value })}
                />
                <Button
                  variant="toggle"
                  aria-pressed={!linear}
                  title="Logarithmic thresholds"
                  onClick={() => editView({ linearOverflow: !linear })}
                >
                  log
                </Button>
              </>
            )}
          </Chart>
        ))}
      </div>
      <ResultsTable experiment={experiment} setup={drawn} series={series} theory={theory} notes={notes}>
        {experiment === 'sizing' && traffic.quantity.of !== 'count' && <Setting name="arrivalSize" />}
        <Setting name="replications" />
        <Setting name="length" placeholder="auto" />
      </ResultsTable>
    </>
  );
}

/** The papers' queues, one at a time. */
export default function QueuesTab({ asked }: { asked: Asked }) {
  useEffect(followQueue, []);
  const { traffic } = asked;
  const experiment = useWorkspace(({ document }) => document.view.experiment ?? 'sizing');
  const running = useOutcomes(({ pending }) => pending);
  const inputs = useWorkspace(({ document }) => document.inputs);
  const seed = useWorkspace(({ document }) => document.seed);
  const setup = useMemo(
    () => settingsFor(asked, experiment, { inputs, seed }),
    [asked, experiment, inputs, seed],
  );
  const Toolbar = TOOLBARS[experiment];
  const tooFast =
    (experiment === 'multiplex' || experiment === 'priority') && setup.link > MOST_SOURCES * traffic.mean;
  return (
    <div className="section" aria-busy={running}>
      <SetupContext value={setup}>
        <div className="toolbar">
          <div className="tool">
            <Select
              label="Queue"
              value={experiment}
              options={QUEUES}
              onChange={(value) => editView({ experiment: value })}
            />
          </div>
          {Toolbar && <Toolbar key={experiment} />}
        </div>
        {asked.target.growth !== 1 && <p className="callout">These queues take today’s users.</p>}
        {tooFast ? (
          <output className="callout">
            At most {MOST_SOURCES.toLocaleString('en-US')} sources are simulated, and this link would hold
            more. Choose a slower one.
          </output>
        ) : (
          <Experiment key={experiment} experiment={experiment} setup={setup} />
        )}
      </SetupContext>
    </div>
  );
}
