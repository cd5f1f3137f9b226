import { Activity, Merge } from 'lucide-react';
import { useState } from 'react';
import { LONGEST_NAME, type WorkspaceModel } from '../../../core/document/schema.ts';
import { singleArrivals, timeUnit } from '../../../core/models/define-family.ts';
import { superposed } from '../../../core/models/families/markov/map.ts';
import { familyOf } from '../../../core/models/registry.ts';
import { insertModel } from '../../../state/models.ts';
import { report } from '../../../state/notices.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { Button } from '../../controls/button.tsx';
import { Menu } from '../../controls/menu.tsx';
import { IntensityDialog } from './intensity-dialog.tsx';

const processOf = ({ family, params }: WorkspaceModel) => familyOf(family).markovian?.(params);

function superpose(a: WorkspaceModel, b: WorkspaceModel): void {
  const [first, second] = [a, b].map(processOf);
  if (!first || !second) return;
  try {
    insertModel({
      name: `${a.name} + ${b.name}`.slice(0, LONGEST_NAME),
      family: 'map',
      quantity: a.quantity,
      params: superposed(first, second),
      columns: a.columns,
    });
  } catch (error) {
    report(error);
  }
}

export default function MarkovianTools({ model, colour }: { model: WorkspaceModel; colour: string }) {
  const models = useWorkspace(({ document }) => document.models);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const [checking, setChecking] = useState(false);
  const partners = models.filter(
    (other) =>
      processOf(other) &&
      !singleArrivals(other.quantity) &&
      timeUnit(other.quantity) === timeUnit(model.quantity),
  );
  if (singleArrivals(model.quantity)) return null;
  return (
    <div className="tool-row">
      <Button
        variant="quiet"
        icon={Activity}
        disabled={!hasTrace}
        title="The model's intensity along the trace, and a check of the fit"
        onClick={() => setChecking(true)}
      >
        Check on the trace
      </Button>
      <Menu
        label="Superpose"
        icon={Merge}
        heading="Adds the MAP of both streams together"
        items={partners.map((other) => ({
          label: other === model ? 'With a copy of itself' : `With ${other.name}`,
          run: () => superpose(model, other),
        }))}
      />
      {checking && <IntensityDialog model={model} colour={colour} onClose={() => setChecking(false)} />}
    </div>
  );
}
