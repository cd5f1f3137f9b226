import { CircleHelp, Download, FolderOpen, Lightbulb, Link, Moon, Redo2, Sun, Undo2 } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { writeModelFile } from '../../core/document/model-file.ts';
import { doubtsOn } from '../../core/models/quality.ts';
import { EXAMPLES, openExample } from '../../state/examples.ts';
import { openHelp, useHelp } from '../../state/help.ts';
import { notify, report } from '../../state/notices.ts';
import { useSession } from '../../state/session.ts';
import { redo, selectedModel, undo, useHistory, useWorkspace } from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { download } from '../download.ts';
import { toggleTheme, useTheme } from '../theme.ts';
import { pickFiles } from './file-input.tsx';
import { PasteDialog } from './paste-dialog.tsx';
import { ShareDialog } from './share-dialog.tsx';
import { ViewTabs } from './views.tsx';

const ExportDialog = lazy(() => import('../export/export-dialog.tsx'));
const HelpDialog = lazy(() => import('../help/help-dialog.tsx'));

function saveModel(): void {
  const model = selectedModel(useWorkspace.getState());
  if (!model) return;
  download(new Blob([writeModelFile(model)], { type: 'application/json' }), model.name, 'json');
  for (const text of doubtsOn(model)) notify({ tone: 'info', text });
}

export function Header() {
  const [dialog, setDialog] = useState<'paste' | 'model' | 'trace' | 'share' | null>(null);
  const close = () => setDialog(null);
  const name = useWorkspace((workspace) => selectedModel(workspace)?.name);
  const saved = useSession((session) => session.saved);
  const dark = useTheme(({ theme }) => theme === 'dark');
  const canUndo = useHistory(({ past }) => past.length > 0);
  const canRedo = useHistory(({ future }) => future.length > 0);
  const helpIsOpen = useHelp(({ topic }) => topic !== null);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const noModel = name === undefined;

  return (
    <>
      <header className="app-header" data-saved={saved}>
        <h1>
          <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" width={24} height={24} />
          <span>Burstlab</span>
        </h1>
        <Menu
          label="Open"
          icon={FolderOpen}
          items={[
            {
              label: 'Choose a file…',
              help: 'A trace, in one file or several, or a model file. You can also drop them on the page.',
              run: pickFiles,
            },
            {
              label: 'Paste values…',
              help: 'Values, gaps or timestamps, one a line.',
              run: () => setDialog('paste'),
            },
          ]}
        />
        <Menu
          label="Examples"
          icon={Lightbulb}
          heading="Synthetic traces, generated from seeded models"
          items={EXAMPLES.map((example) => ({
            ...example,
            run: () => void openExample(example).catch(report),
          }))}
        />
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={redo} />
        <ViewTabs />
        <IconButton
          icon={dark ? Sun : Moon}
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={toggleTheme}
        />
        <Button variant="quiet" icon={CircleHelp} aria-label="Help" onClick={() => openHelp('guide')}>
          <span className="button-text">Help</span>
        </Button>
        <Menu
          label="Export"
          icon={Download}
          heading={
            noModel
              ? hasTrace
                ? 'No model is selected'
                : 'Add a model first'
              : `The selected model, ${name}`
          }
          items={[
            {
              label: 'Model file',
              help: 'JSON that Burstlab and its command line open.',
              disabled: noModel,
              run: saveModel,
            },
            {
              label: 'Synthetic trace or matrices…',
              help: 'For k6, vLLM, AIPerf, ns-3, tcpreplay, MATLAB and more.',
              disabled: noModel,
              run: () => setDialog('model'),
            },
            {
              label: 'The trace itself…',
              help: 'Replay all of it or its worst stretch, faster or with more users.',
              disabled: !hasTrace,
              run: () => setDialog('trace'),
            },
            {
              label: 'Report',
              help: 'The trace, its answer and every model, as one page to send or print.',
              run: () =>
                void import('../report/save.ts').then(({ saveReport }) => saveReport()).catch(report),
            },
          ]}
        />
        <Button variant="primary" icon={Link} aria-label="Share" onClick={() => setDialog('share')}>
          <span className="button-text">Share</span>
        </Button>
      </header>
      {dialog === 'paste' && <PasteDialog onClose={close} />}
      <Suspense>
        {(dialog === 'model' || dialog === 'trace') && <ExportDialog from={dialog} onClose={close} />}
      </Suspense>
      {dialog === 'share' && <ShareDialog onClose={close} />}
      <Suspense>{helpIsOpen && <HelpDialog />}</Suspense>
    </>
  );
}
