import { ModelList } from './model-list.tsx';
import { TracePanel } from './trace-panel.tsx';

export function Rail() {
  return (
    <aside className="rail" aria-label="Trace and models">
      <TracePanel />
      <ModelList />
    </aside>
  );
}
