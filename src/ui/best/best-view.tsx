import { Check, FileDown, WandSparkles } from 'lucide-react';
import { useMemo } from 'react';
import { unitOf } from '../../core/base/amounts.ts';
import { countOf } from '../../core/base/format.ts';
import { between } from '../../core/base/ranges.ts';
import type { Summary } from '../../core/measure/summary.ts';
import { familyOf } from '../../core/models/registry.ts';
import { significant } from '../../core/numeric/grid.ts';
import { defaultBuffer } from '../../core/queue/resolved-settings.ts';
import { EMPTY_RANKING } from '../../core/ranking/search.ts';
import { holdoutSentences, RANKING_COLUMNS, rankingRow } from '../../core/ranking/words.ts';
import { adopt, findBest, useBest } from '../../state/best.ts';
import { report } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { usePalette } from '../theme.ts';
import { capacityFigure, RANKING_HELP } from './capacity-figure.ts';
import '../sheets/sheets.css';
import './best.css';

const [anyBuffer, anyLoss] = [between(0, 1e100), between(1e-10, 50)];

function Favour({ summary }: { summary: Summary }) {
  const favoured = useBest((state) => state.favoured);
  const gaps = summary.quantity.of === 'gaps';
  const { name, factor } = gaps ? { name: 'arrivals', factor: 1 } : unitOf('work', summary);
  const usual = { buffer: gaps ? 10 : defaultBuffer(summary.mean), loss: 1e-3 };
  const set = (change: Partial<typeof usual>) =>
    useBest.setState({ favoured: { ...usual, ...favoured, ...change } });
  return (
    <div className="tool">
      <label className="check">
        <input
          type="checkbox"
          disabled={summary.min < 0}
          checked={favoured !== undefined}
          onChange={({ target }) => useBest.setState({ favoured: target.checked ? usual : undefined })}
        />
        Favour one operating point
      </label>
      {favoured && (
        <>
          <NumberField
            label="Favoured buffer"
            className="roomy"
            value={significant(favoured.buffer * factor, 12)}
            schema={anyBuffer}
            onCommit={(value) => set({ buffer: value / factor })}
          />
          <small>{name} of buffer,</small>
          <NumberField
            label="Favoured loss"
            className="roomy"
            value={significant(100 * favoured.loss, 12)}
            schema={anyLoss}
            onCommit={(value) => set({ loss: value / 100 })}
          />
          <small>% loss</small>
        </>
      )}
    </div>
  );
}

function RankingTable() {
  const ranking = useBest((state) => state.ranking);
  const { entries, failures } = ranking ?? EMPTY_RANKING;
  const models = useWorkspace(({ document }) => document.models);
  return (
    <section className="card sheet ranking" aria-label="Ranking">
      <h2>Ranking</h2>
      <p className="help">{RANKING_HELP} Click a model to put it in the workspace.</p>
      <table className="figures">
        <thead>
          <tr>
            {RANKING_COLUMNS.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => {
            const [name, ...cells] = rankingRow(entry);
            return (
              <tr key={entry.family} title={[entry.fit.label, ...entry.fit.warnings].join('\n')}>
                <th scope="row">
                  <button type="button" onClick={() => ranking && adopt(ranking, entry)}>
                    {name}
                    {models.some(({ params }) => params === entry.fit.params) && (
                      <Check size={14} aria-label="in the workspace" />
                    )}
                  </button>
                </th>
                {cells.map((cell, i) => (
                  <td key={i}>{cell}</td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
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
        <button type="button" className="button primary" onClick={findBest}>
          <WandSparkles size={15} aria-hidden /> {status === 'idle' ? 'Start the search' : 'Search again'}
        </button>
        <Favour summary={summary} />
        <span className="spacer" />
        <button
          type="button"
          className="button"
          disabled={status !== 'done' || entries.length === 0}
          onClick={() => void save().catch(report)}
        >
          <FileDown size={15} aria-hidden /> Save a report
        </button>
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
