import { lazy, Suspense } from 'react';
import type { SectionId } from '../../core/measure/burstiness/sections.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Tabs } from '../controls/tabs.tsx';
import { FitView } from '../fit/fit-view.tsx';

const BurstinessView = lazy(() => import('../burstiness/burstiness-view.tsx'));
const CapacityView = lazy(() => import('../capacity/capacity-view.tsx'));
const CalculatorsView = lazy(() => import('../calculators/calculators-view.tsx'));

const VIEWS = [
  { value: 'fit', label: 'Fit' },
  { value: 'burstiness', label: 'Burstiness' },
  { value: 'capacity', label: 'Capacity' },
  { value: 'calculators', label: 'Calculators' },
] as const;

/** On a phone the page scrolls as a whole, and each view starts at the top. */
function openView(open: (typeof VIEWS)[number]['value']): void {
  editView({ open, ranking: undefined });
  if (document.documentElement.scrollHeight > innerHeight) scrollTo(0, 0);
}

export function ViewTabs() {
  const open = useWorkspace(({ document }) => document.view.open ?? 'fit');
  return <Tabs label="Views" value={open} tabs={VIEWS} onChange={openView} />;
}

export function OpenView() {
  const open = useWorkspace(({ document }) => document.view.open);
  const section = useWorkspace(({ document }): SectionId => document.view.section ?? 'distribution');
  if (open === undefined || open === 'fit') return <FitView />;
  return (
    <Suspense fallback={<main className="welcome" aria-busy />}>
      {open === 'burstiness' && <BurstinessView section={section} />}
      {open === 'capacity' && <CapacityView />}
      {open === 'calculators' && <CalculatorsView />}
    </Suspense>
  );
}
