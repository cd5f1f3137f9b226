import { ComparePanel } from '../compare/compare-panel.tsx';
import { ModelList } from './model-list.tsx';
import { TracePanel } from './trace-panel.tsx';

export function Rail() {
  return (
    <aside className="rail" aria-label="Trace and models">
      <TracePanel />
      <ComparePanel />
      <ModelList />
    </aside>
  );
}
