/** The workspace's models, each with its colour and what to know before quoting it. */
import { Dices, Eye, EyeOff, Plus, Trash2, Trophy } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { MOST_MODELS, SEED_INPUT, type WorkspaceModel } from '../../core/document/schema.ts';
import { comparableTo } from '../../core/models/model.ts';
import { caveatOn } from '../../core/models/quality.ts';
import { familyOf } from '../../core/models/registry.ts';
import { removeModel, updateModel } from '../../state/models.ts';
import { report } from '../../state/notices.ts';
import {
  editDocument,
  editView,
  shownQuantity,
  useWorkspace,
  type Workspace,
} from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { usePalette } from '../theme.ts';
import './model-list.css';

const Picker = lazy(() => import('../picker/picker.tsx'));

type Row = Pick<WorkspaceModel, 'id' | 'name' | 'visible' | 'colour'> & { kind?: string; caveat?: string };

/** What the list shows of each model, as text, so that a change of parameters alone renders nothing. */
function rowsOf(workspace: Workspace): string {
  const quantity = shownQuantity(workspace);
  const rows = workspace.document.models.map((model): Row => {
    const { id, name, visible, colour } = model;
    const { label } = familyOf(model.family);
    const caveat =
      quantity && !comparableTo(model, quantity) ? 'not drawn' : caveatOn(model, workspace.trace !== null);
    return { id, name, visible, colour, kind: name.startsWith(label) ? undefined : label, caveat };
  });
  return JSON.stringify(rows);
}

/** Shows the ranking, and starts the search unless there is one to show. */
async function showBest(): Promise<void> {
  editView({ open: 'fit', ranking: true });
  const { findBest, useBest } = await import('../../state/best.ts');
  if (['idle', 'stopped'].includes(useBest.getState().status)) await findBest();
}

function SeedDialog({ onClose }: { onClose: () => void }) {
  const seed = useWorkspace(({ document }) => document.seed);
  return (
    <Dialog title="Random numbers" onClose={onClose}>
      <p>
        The same seed gives the same paths, here and for anyone with the link. Another seed gives other paths
        of the same models.
      </p>
      <InputControl
        input={SEED_INPUT}
        value={seed}
        onChange={(value) => editDocument((document) => ({ ...document, seed: value }))}
      />
    </Dialog>
  );
}

export function ModelList() {
  const [dialog, setDialog] = useState<'picker' | 'seed' | null>(null);
  const models = JSON.parse(useWorkspace(rowsOf)) as Row[];
  const selected = useWorkspace(({ document }) => document.view.selected);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const palette = usePalette();
  const full = models.length >= MOST_MODELS;
  const close = () => setDialog(null);
  return (
    <section className="panel" aria-label="Models">
      <header>
        <h2>Models</h2>
        <IconButton icon={Dices} label="Change the seed" onClick={() => setDialog('seed')} />
        <Button
          variant="quiet"
          icon={Plus}
          aria-haspopup="dialog"
          disabled={full}
          onClick={() => setDialog('picker')}
        >
          Add
        </Button>
      </header>
      <ul className="model-list">
        {models.map(({ id, name, visible, colour, kind, caveat }) => (
          <li key={id} style={{ '--model': palette.models[colour] }}>
            <button
              type="button"
              title={name}
              aria-pressed={id === selected}
              onClick={() => editView({ selected: id })}
            >
              <i className={visible ? undefined : 'hollow'} />
              <span>{name}</span>
              {(kind || caveat) && (
                <small>
                  {caveat && <em>{caveat}</em>}
                  {caveat && kind && ' · '}
                  {kind}
                </small>
              )}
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
      {full && <p className="help">A workspace holds {MOST_MODELS} models. Remove one to add another.</p>}
      {hasTrace && (
        <Button icon={Trophy} onClick={() => void showBest().catch(report)}>
          Find best model
        </Button>
      )}
      <Suspense>{dialog === 'picker' && <Picker onClose={close} />}</Suspense>
      {dialog === 'seed' && <SeedDialog onClose={close} />}
    </section>
  );
}
