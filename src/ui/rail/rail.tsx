import { ModelList } from './model-list.tsx';
import { ModelPanel } from './model-panel.tsx';
import { TracePanel } from './trace-panel.tsx';

export function Rail() {
  return (
    <aside className="rail" aria-label="Trace and models">
      <TracePanel />
      <ModelList />
      <ModelPanel />
    </aside>
  );
}
