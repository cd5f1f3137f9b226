import { useEffect, type ReactNode } from 'react';
import type { SectionId } from '../../core/measure/burstiness/sections.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import {
  followBurstiness,
  measureAgain,
  useModelMeasures,
  useReferenceMeasures,
  type Settings,
} from '../../state/burstiness.ts';
import { editView, selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Button } from '../controls/button.tsx';
import { Tabs } from '../controls/tabs.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { Bursts } from './bursts.tsx';
import { Correlation } from './correlation.tsx';
import { Distribution } from './distribution.tsx';
import { Peakedness } from './peakedness.tsx';
import type { SectionProps } from './section-series.ts';
import { SelfSimilarity } from './self-similarity.tsx';
import { Stationarity } from './stationarity.tsx';
import '../sheets/sheets.css';
import './burstiness.css';

const SECTIONS: Record<SectionId, { label: string; Body: (props: SectionProps) => ReactNode }> = {
  distribution: { label: 'Distribution', Body: Distribution },
  correlation: { label: 'Correlation', Body: Correlation },
  peakedness: { label: 'Peakedness', Body: Peakedness },
  selfSimilarity: { label: 'Self-similarity', Body: SelfSimilarity },
  bursts: { label: 'Bursts', Body: Bursts },
  stationarity: { label: 'Stationarity', Body: Stationarity },
};
const TABS = Object.entries(SECTIONS).map(([value, { label }]) => ({ value: value as SectionId, label }));
const NO_SETTINGS: Settings = {};

export default function BurstinessView({ section }: { section: SectionId }) {
  useEffect(followBurstiness, []);
  const { results, problems } = useReferenceMeasures();
  const reference = results.only;
  const problem = problems.only === null ? 'The measuring was cancelled.' : problems.only;
  const pending = useModelMeasures((state) => state.pending);
  const settings = useWorkspace(({ document }) => document.inputs.burstiness ?? NO_SETTINGS);
  const standIn = useWorkspace((workspace) => selectedModel(workspace)?.name);
  if (problem) {
    return (
      <main className="welcome">
        <p role="alert">{problem}</p>
        <Button variant="primary" onClick={measureAgain}>
          Measure again
        </Button>
      </main>
    );
  }
  if (!reference) return <Welcome />;
  const { verdict, sections, modelId } = reference;
  const { Body, label } = SECTIONS[section];
  const drifts = isGiven(sections.stationarity) && !sections.stationarity.steady;
  return (
    <main className="sheet-view" aria-busy={pending}>
      <section className="card verdict" aria-label="In short">
        {modelId !== null && (
          <p className="help">There is no trace here, so this describes a path of {standIn}.</p>
        )}
        <div>
          <h2>How bursty is it?</h2>
          <p>{verdict.level}</p>
        </div>
        <div>
          <h2>On which time scales? Memory: {verdict.memory}</h2>
          <p>{verdict.scales}</p>
        </div>
        <div className={drifts ? 'drifts' : undefined}>
          <h2>Is it stationary?</h2>
          <p>{verdict.stationarity}</p>
        </div>
      </section>
      <Tabs label="Measures" value={section} tabs={TABS} onChange={(value) => editView({ section: value })} />
      <div key={section} className="section" role="tabpanel" aria-label={`${label} measures`}>
        <Body reference={reference} settings={settings} />
      </div>
    </main>
  );
}
