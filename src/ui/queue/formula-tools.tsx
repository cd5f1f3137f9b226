/** The menu of the formulas that a queue draws beside its simulation. */
import type { ExperimentId } from '../../core/queue/settings.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { FORMULA_MENUS } from './figures.ts';

const optionsOf = (experiment: ExperimentId) => [
  { value: undefined, label: 'Best formula' },
  { value: 'all', label: 'Every formula' },
  ...Object.entries(FORMULA_MENUS[experiment]?.methods ?? {}).map(([value, label]) => ({ value, label })),
  { value: 'none', label: 'No formula' },
];

/** The queues share one choice. Where it names another queue's formula, this one shows its best. */
export function useChosenFormulas(experiment: ExperimentId): string | undefined {
  const chosen = useWorkspace(({ document }) => document.view.overflowFormulas);
  const offered = experiment in FORMULA_MENUS && optionsOf(experiment).some(({ value }) => value === chosen);
  return offered ? chosen : undefined;
}

export function FormulaTools({ experiment }: { experiment: ExperimentId }) {
  const chosen = useChosenFormulas(experiment);
  const linear = useWorkspace(({ document }) => document.view.linearOverflow);
  return (
    <>
      <Select
        label="Formulas"
        value={chosen}
        options={optionsOf(experiment)}
        onChange={(value) => editView({ overflowFormulas: value })}
      />
      {experiment === 'overflow' && (
        <Button
          variant="toggle"
          aria-pressed={!linear}
          title="Logarithmic thresholds"
          onClick={() => editView({ linearOverflow: !linear })}
        >
          log
        </Button>
      )}
    </>
  );
}
