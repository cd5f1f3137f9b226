import { useEffect, type ReactNode } from 'react';
import type { SectionId } from '../../core/measure/burstiness/sections.ts';
import { caveatOn } from '../../core/models/quality.ts';
import { useTraceAssumed } from '../../state/assumed.ts';
import {
  followBurstiness,
  measureAgain,
  useComparedMeasures,
  useModelMeasures,
  useReferenceMeasures,
  type ReferenceMeasures,
  type Settings,
  type TraceMeasures,
} from '../../state/burstiness.ts';
import { COMPARED_NAME, useComparedAssumed } from '../../state/compared.ts';
import { editView, selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Button } from '../controls/button.tsx';
import { Tabs } from '../controls/tabs.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { usePalette } from '../theme.ts';
import { Bursts } from './bursts.tsx';
import { Distribution } from './distribution.tsx';
import { burstsFinding, peaksFinding, scalesFinding, steadinessFinding, type Finding } from './findings.ts';
import type { SectionProps } from './section-series.ts';
import { Stationarity } from './stationarity.tsx';
import { TimeScales } from './time-scales.tsx';
import '../sheets/sheets.css';
import './burstiness.css';

interface Question {
  label: string;
  topic: string;
  findingOf: (measures: TraceMeasures) => Finding;
  Body: (props: SectionProps) => ReactNode;
}

/** The tabs, each under the name of the section of measures that it opens with. */
const QUESTIONS = {
  distribution: {
    label: 'How bursty?',
    topic: 'measures#first-and-second-order',
    findingOf: peaksFinding,
    Body: Distribution,
  },
  selfSimilarity: {
    label: 'On which time scales?',
    topic: 'measures#memory',
    findingOf: scalesFinding,
    Body: TimeScales,
  },
  bursts: {
    label: 'How long are bursts?',
    topic: 'measures#bursts-and-silences',
    findingOf: burstsFinding,
    Body: Bursts,
  },
  stationarity: {
    label: 'Is it steady?',
    topic: 'measures#stationarity',
    findingOf: steadinessFinding,
    Body: Stationarity,
  },
} satisfies Partial<Record<SectionId, Question>>;
type TabId = keyof typeof QUESTIONS;

const TABS = Object.entries(QUESTIONS).map(([value, { label }]) => ({ value: value as TabId, label }));
const NO_SETTINGS: Settings = {};

/** The other two sections lie under a tab's "More". */
function tabOf(section: SectionId): TabId {
  if (section === 'peakedness') return 'distribution';
  return section === 'correlation' ? 'selfSimilarity' : section;
}

/** A model's lines say little of the traffic unless it fits. */
function ModelCaveats() {
  const models = useWorkspace(({ document }) => document.models);
  const caveats = models.flatMap((model) => {
    const caveat = model.visible && caveatOn(model, true);
    return caveat ? [`${model.name} (${caveat})`] : [];
  });
  return (
    caveats.length > 0 && (
      <p className="help">These models may differ from the trace: {caveats.join(', ')}.</p>
    )
  );
}

function InShort({ question, reference }: { question: Question; reference: ReferenceMeasures }) {
  const standIn = useWorkspace((workspace) => selectedModel(workspace)?.name);
  const compared = useComparedMeasures(({ results }) => results.only);
  const [assumed, comparedAssumed, palette] = [useTraceAssumed(), useComparedAssumed(), usePalette()];
  const { headline, detail } = question.findingOf(reference);
  const other = compared && question.findingOf(compared);
  return (
    <section className="card in-short" aria-label="In short">
      <div>
        {reference.modelId !== null && (
          <p className="help">There is no trace here, so this describes a path of {standIn}.</p>
        )}
        <h2>{headline}</h2>
        <p>
          {detail} <HelpLink topic={question.topic} label="How this is measured" />
        </p>
        {reference.modelId === null && <ModelCaveats />}
        <Assumed sentences={assumed} />
      </div>
      {other && (
        <div className="of-compared" style={{ '--model': palette.compared }}>
          <h3>
            <span>{COMPARED_NAME}:</span> {other.headline}
          </h3>
          <p>{other.detail}</p>
          <Assumed sentences={comparedAssumed} />
        </div>
      )}
    </section>
  );
}

export default function BurstinessView({ section }: { section: SectionId }) {
  useEffect(followBurstiness, []);
  const { results, problems } = useReferenceMeasures();
  const reference = results.only;
  const problem = problems.only === null ? 'The measuring was cancelled.' : problems.only;
  const pending = useModelMeasures((state) => state.pending);
  const settings = useWorkspace(({ document }) => document.inputs.burstiness ?? NO_SETTINGS);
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
  const tab = tabOf(section);
  const question: Question = QUESTIONS[tab];
  return (
    <main className="sheet-view burstiness-view" aria-busy={pending}>
      <Tabs label="Questions" value={tab} tabs={TABS} onChange={(value) => editView({ section: value })} />
      <div key={tab} className="section" role="tabpanel" aria-label={question.label}>
        <InShort question={question} reference={reference} />
        <question.Body reference={reference} settings={settings} section={section} />
      </div>
    </main>
  );
}
