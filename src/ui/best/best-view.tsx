import { Check, FileDown, WandSparkles } from 'lucide-react';
import { useMemo } from 'react';
import { unitOf, type TrafficScale } from '../../core/base/amounts.ts';
import { countOf } from '../../core/base/format.ts';
import type { AmountInput } from '../../core/base/inputs.ts';
import type { Summary } from '../../core/measure/summary.ts';
import { familyOf } from '../../core/models/registry.ts';
import { defaultBuffer } from '../../core/queue/resolved-settings.ts';
import { QUEUE_INPUTS } from '../../core/queue/settings.ts';
import { EMPTY_RANKING } from '../../core/ranking/search.ts';
import { holdoutSentences, RANKING_COLUMNS, rankingRow } from '../../core/ranking/words.ts';
import { adopt, findBest, useBest } from '../../state/best.ts';
import { report } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Button } from '../controls/button.tsx';
import { Checkbox } from '../controls/checkbox.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Table } from '../controls/table.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { usePalette } from '../theme.ts';
import { capacityFigure, RANKING_HELP } from './capacity-figure.ts';
import '../sheets/sheets.css';
import './best.css';

/** A model cannot be scored at a loss of 0, which the Queue view allows. */
const FAVOURED_LOSS: AmountInput = { ...QUEUE_INPUTS.loss, range: [1e-12, QUEUE_INPUTS.loss.range[1]] };

function Favour({ summary }: { summary: Summary }) {
  const favoured = useBest((state) => state.favoured);
  const gaps = summary.quantity.of === 'gaps';
  // Gaps are queued as counts of arrivals.
  const traffic: TrafficScale = gaps ? { quantity: { of: 'count', unit: '', slot: null }, mean: 1 } : summary;
  const usual = { buffer: gaps ? 10 : defaultBuffer(summary.mean), loss: 1e-3 };
  const set = (change: Partial<typeof usual>) =>
    useBest.setState({ favoured: { ...usual, ...favoured, ...change } });
  return (
    <div className="tool">
      <Checkbox
        label="Favour one operating point"
        disabled={summary.min < 0}
        value={favoured !== undefined}
        onChange={(on) => useBest.setState({ favoured: on ? usual : undefined })}
      />
      {favoured && (
        <>
          <InputControl
            roomy
            input={QUEUE_INPUTS.buffer}
            label="Favoured buffer"
            traffic={traffic}
            unit={`${unitOf('work', traffic).name} of buffer,`}
            value={favoured.buffer}
            onChange={(buffer) => set({ buffer })}
          />
          <InputControl
            roomy
            input={FAVOURED_LOSS}
            label="Favoured loss"
            unit="% loss"
            value={favoured.loss}
            onChange={(loss) => set({ loss })}
          />
        </>
      )}
    </div>
  );
}

function RankingTable() {
  const ranking = useBest((state) => state.ranking);
  const { entries, failures } = ranking ?? EMPTY_RANKING;
  const models = useWorkspace(({ document }) => document.models);
  const rows = entries.map((entry) => {
    const [name, ...cells] = rankingRow(entry);
    const adopted = models.some(({ params }) => params === entry.fit.params);
    const button = (
      <button type="button" onClick={() => ranking && adopt(ranking, entry)}>
        {name}
        {adopted && <Check size={14} aria-label="in the workspace" />}
      </button>
    );
    return [button, ...cells];
  });
  const marks = entries.map(({ family, fit }) => ({
    key: family,
    title: [fit.label, fit.check?.finding ?? [], fit.warnings].flat().join('\n'),
  }));
  return (
    <section className="card sheet ranking" aria-label="Ranking">
      <h2>Ranking</h2>
      <p className="help">{RANKING_HELP} Click a model to put it in the workspace.</p>
      <Table head={[...RANKING_COLUMNS]} rows={rows} marks={marks} />
      {failures.length > 0 && (
        <details className="notes">
          <summary>{countOf(failures.length, 'family', 'families')} could not be fitted</summary>
          <ul>
            {failures.map(({ family, reason }) => (
              <li key={family}>
                <b>{familyOf(family).label}.</b> {reason}
              </li>
            ))}
          </ul>
        </details>
      )}
    </section>
  );
}

function Trust() {
  const { ranking, status } = useBest();
  const { holdout, answer } = ranking ?? {};
  const waiting =
    status === 'running'
      ? 'The best model will be fitted to the first half of the trace, to predict the second.'
      : 'There is no test of the future: that takes a finished search, on a trace that can be queued.';
  return (
    <section className="card sheet trust" aria-label="How far to trust it">
      {answer && (
        <>
          <h2>What it needs</h2>
          <p>{answer}</p>
        </>
      )}
      <Assumed sentences={ranking?.base.assumed} />
      <h2>How far to trust it</h2>
      {holdout ? (
        holdoutSentences(holdout).map((sentence) => <p key={sentence}>{sentence}</p>)
      ) : (
        <p className="help">{waiting}</p>
      )}
      {holdout?.warnings.map((warning) => (
        <p key={warning} className="callout">
          {warning}
        </p>
      ))}
    </section>
  );
}

export default function BestView() {
  const summary = useWorkspace(({ trace }) => trace?.analysis?.summary);
  const { ranking, status, problem } = useBest();
  const palette = usePalette();
  const { entries } = ranking ?? EMPTY_RANKING;
  const figure = useMemo(() => capacityFigure(entries, palette), [entries, palette]);
  if (!summary) return <Welcome />;
  const save = async () => (await import('./report.ts')).saveReport();
  return (
    <main className="sheet-view" aria-busy={status === 'running'}>
      <div className="toolbar">
        <Button variant="primary" icon={WandSparkles} onClick={findBest}>
          {status === 'idle' ? 'Start the search' : 'Search again'}
        </Button>
        <Favour summary={summary} />
        <span className="spacer" />
        <Button
          icon={FileDown}
          disabled={status !== 'done' || entries.length === 0}
          onClick={() => void save().catch(report)}
        >
          Save a report
        </Button>
      </div>
      {status === 'stopped' && (
        <p role="alert" className={problem ? 'callout error' : 'callout'}>
          {problem ?? 'The search was cancelled, so this ranking is incomplete.'}
        </p>
      )}
      {status === 'idle' ? (
        <section className="card welcome best-intro">
          <h2>Find the model that predicts the queue</h2>
          <p>
            Every family that suits the trace is fitted and put through a queue. The best few are tuned, and
            the winner is tested on traffic that it has not seen.
          </p>
        </section>
      ) : (
        <div className="best">
          <RankingTable />
          <Trust />
          <Chart figure={figure} />
        </div>
      )}
    </main>
  );
}
