import { WandSparkles } from 'lucide-react';
import { useState } from 'react';
import type { Quantity } from '../../core/base/quantity.ts';
import { verdictOn } from '../../core/models/quality.ts';
import { familyOf } from '../../core/models/registry.ts';
import { fitJob, useFits } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { pickModel } from '../../state/picker.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';

interface FitSourceProps {
  label: string;
  family: string;
  fitter: string;
  quantity: Quantity;
}

/** Adds a model that is fitted to the figures on show, and says what came of it. */
export function FitSource({ label, family, fitter, quantity }: FitSourceProps) {
  const [id, setId] = useState(0);
  const added = useWorkspace(({ document }) =>
    document.models.find((model) => model.id === id && model.family === family),
  );
  const problem = useFits((fits) => added && fits[id]?.problem);
  const fitting = useJobs(({ jobs }) => jobs.some(({ key }) => key === fitJob(id)));
  const unsuited = familyOf(family).unsuited(quantity);
  const { help } = familyOf(family).fitters.find((each) => each.id === fitter) ?? {};
  return (
    <div className="fit-source">
      <Button
        icon={WandSparkles}
        aria-busy={fitting}
        disabled={unsuited !== null}
        onClick={() => void pickModel(family, fitter, setId)}
      >
        {label}
      </Button>
      <p className="help">{unsuited ?? help}</p>
      <output>
        {added?.fit &&
          [`Added ${added.name}. ${added.fit.label}.`, ...verdictOn(added), ...added.fit.warnings].join(' ')}
      </output>
      <Alert text={problem} />
    </div>
  );
}
