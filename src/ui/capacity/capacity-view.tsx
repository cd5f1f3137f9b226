import { lazy, Suspense } from 'react';
import { useTarget } from '../../state/target.ts';
import { useTraffic } from '../../state/traffic.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Tabs } from '../controls/tabs.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { AnswerTab } from './answer-tab.tsx';
import { GrowthFields, GrowthTab } from './growth-tab.tsx';
import { PlanFields, PlanTab } from './plan-tab.tsx';
import { TargetPanel } from './target-panel.tsx';
import '../sheets/sheets.css';
import './capacity.css';

const QueuesTab = lazy(() => import('../queue/queues-tab.tsx'));
const QueuePanel = lazy(() => import('../queue/queue-panel.tsx'));

const TABS = [
  { value: 'answer', label: 'Answer' },
  { value: 'growth', label: 'More users' },
  { value: 'plan', label: 'Plan ahead' },
  { value: 'queues', label: 'More queues' },
] as const;

export default function CapacityView() {
  const asked = useTarget();
  const { problems, pending } = useTraffic();
  const tab = useWorkspace(({ document }) => document.view.capacity ?? 'answer');
  if (!asked && !problems.only && !pending) return <Welcome />;
  if (!asked)
    return (
      <main className="welcome" aria-busy={pending}>
        {problems.only && <p role="alert">{problems.only}</p>}
      </main>
    );
  return (
    <main className="capacity-view" aria-busy={pending}>
      <Tabs
        label="Questions of capacity"
        value={tab}
        tabs={TABS}
        onChange={(capacity) => editView({ capacity })}
      />
      <div
        className="capacity-tab"
        role="tabpanel"
        aria-label={TABS.find(({ value }) => value === tab)?.label}
      >
        {tab === 'answer' && <AnswerTab asked={asked} />}
        {tab === 'growth' && <GrowthTab asked={asked} />}
        {tab === 'plan' && <PlanTab asked={asked} />}
        {tab === 'queues' && (
          <Suspense fallback={<div aria-busy />}>
            <QueuesTab asked={asked} />
          </Suspense>
        )}
      </div>
      {tab === 'queues' ? (
        <Suspense fallback={<div aria-busy />}>
          <QueuePanel asked={asked} />
        </Suspense>
      ) : (
        <TargetPanel asked={asked}>
          {tab === 'growth' && <GrowthFields asked={asked} />}
          {tab === 'plan' && <PlanFields asked={asked} />}
        </TargetPanel>
      )}
    </main>
  );
}
