import { Eye, EyeOff, Plus, Trash2, Trophy } from 'lucide-react';
import { MOST_MODELS, SEED_INPUT, type WorkspaceModel } from '../../core/document/schema.ts';
import { GROUPS } from '../../core/models/family.ts';
import { comparableTo } from '../../core/models/model.ts';
import { FAMILIES, familyOf } from '../../core/models/registry.ts';
import { createModel, removeModel, updateModel } from '../../state/models.ts';
import { report } from '../../state/notices.ts';
import {
  editDocument,
  editView,
  shownQuantity,
  useWorkspace,
  type Workspace,
} from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Menu } from '../controls/menu.tsx';
import { usePalette } from '../theme.ts';

type Row = Pick<WorkspaceModel, 'id' | 'name' | 'visible' | 'colour'> & { tag: string };

/** What the list shows of each model, as text, so that a change of parameters alone renders nothing. */
function rowsOf(workspace: Workspace): string {
  const quantity = shownQuantity(workspace);
  const rows = workspace.document.models.map((model): Row => {
    const { id, name, visible, colour } = model;
    const kind = familyOf(model.family).label;
    const tag = quantity && !comparableTo(model, quantity) ? 'not drawn' : name.startsWith(kind) ? '' : kind;
    return { id, name, visible, colour, tag };
  });
  return JSON.stringify(rows);
}

async function findBest(): Promise<void> {
  editView({ open: 'fit', ranking: true });
  (await import('../../state/best.ts')).findBest();
}

export function ModelList() {
  const models = JSON.parse(useWorkspace(rowsOf)) as Row[];
  const seed = useWorkspace(({ document }) => document.seed);
  const selected = useWorkspace(({ document }) => document.view.selected);
  const quantity = useWorkspace(shownQuantity);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const palette = usePalette();
  const families = FAMILIES.toSorted((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group)).map(
    (family) => {
      const whyUnavailable =
        models.length >= MOST_MODELS
          ? `A workspace holds ${MOST_MODELS} models.`
          : quantity && family.unsuited(quantity);
      return {
        label: family.label,
        group: family.group,
        help: whyUnavailable ?? family.summary,
        disabled: Boolean(whyUnavailable),
        run: () => void createModel(family.id),
      };
    },
  );
  return (
    <section className="panel" aria-label="Models">
      <header>
        <h2>Models</h2>
        <InputControl
          layout="inline-field"
          input={SEED_INPUT}
          caption="seed"
          help="The same seed gives the same paths, here and for anyone with the link"
          value={seed}
          onChange={(value) => editDocument((document) => ({ ...document, seed: value }))}
        />
        <Menu label="Add" icon={Plus} items={families} />
      </header>
      <ul className="model-list">
        {models.map(({ id, name, visible, colour, tag }) => (
          <li key={id} style={{ '--model': palette.models[colour] }}>
            <button type="button" aria-pressed={id === selected} onClick={() => editView({ selected: id })}>
              <i className={visible ? undefined : 'hollow'} />
              <span>{name}</span>
              {tag && <small>{tag}</small>}
            </button>
            <IconButton
              icon={visible ? Eye : EyeOff}
              label={`${visible ? 'Hide' : 'Show'} ${name}`}
              onClick={() => updateModel(id, { visible: !visible })}
            />
            <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => removeModel(id)} />
          </li>
        ))}
      </ul>
      {hasTrace && (
        <Button icon={Trophy} onClick={() => void findBest().catch(report)}>
          Find best model
        </Button>
      )}
    </section>
  );
}
