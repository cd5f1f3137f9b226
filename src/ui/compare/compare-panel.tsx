/** The compared trace's row in the rail, and the two ways to add one. */
import { ArrowUpDown, Eye, EyeOff, GitCompareArrows, Trash2 } from 'lucide-react';
import { useRef } from 'react';
import { formatDuration, formatNumber } from '../../core/base/format.ts';
import type { SampleOptions } from '../../core/trace/sample.ts';
import {
  COMPARED_NAME,
  compareWithFiles,
  editCompared,
  keepWindow,
  removeCompared,
  rereadCompared,
  swapCompared,
  useCompared,
} from '../../state/compared.ts';
import { withLabels } from '../../state/option-labels.ts';
import { sameJson, useWorkspace, type ComparedFile } from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { Menu } from '../controls/menu.tsx';
import { usePalette } from '../theme.ts';
import './compare.css';

export function ComparePanel() {
  const hasTrace = useWorkspace(({ trace }) => trace !== null);
  const compared = useWorkspace((workspace) => workspace.compared);
  const picker = useRef<HTMLInputElement>(null);
  if (!hasTrace) return null;
  const replaces = compared ? ' It takes the place of the one that is compared now.' : '';
  const ways = [
    {
      label: 'Compare with a file…',
      help: `Such as the traffic after a change, or a replay of it.${replaces}`,
      run: () => picker.current?.click(),
    },
    {
      label: 'Keep this window to compare',
      help: `Then choose another window on the timeline.${replaces}`,
      run: keepWindow,
    },
  ];
  return (
    <section className="panel compare-panel" aria-label="Comparison">
      {compared && <ComparedRow compared={compared} />}
      <Menu label={compared ? 'Compare another' : 'Compare'} icon={GitCompareArrows} items={ways} />
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        aria-label="Files to compare with"
        onChange={({ target }) => {
          compareWithFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
    </section>
  );
}

function ComparedRow({ compared }: { compared: ComparedFile }) {
  const { name, visible } = compared;
  return (
    <>
      <div className="compared-row" style={{ '--model': usePalette().compared }}>
        <i className={visible ? undefined : 'hollow'} />
        <h2>{COMPARED_NAME}</h2>
        <IconButton icon={ArrowUpDown} label="Swap with the main trace" onClick={() => void swapCompared()} />
        <IconButton
          icon={visible ? Eye : EyeOff}
          label={`${visible ? 'Hide' : 'Show'} the compared trace`}
          onClick={() => editCompared({ visible: !visible })}
        />
        <IconButton icon={Trash2} label="Remove the compared trace" onClick={removeCompared} />
      </div>
      <p className="compared-name" title={name}>
        {name}
      </p>
      <Status compared={compared} />
    </>
  );
}

/** @example "From 10 min to the end" */
function windowInWords({ from, to }: SampleOptions, timed: boolean): string {
  if (from === undefined && to === undefined) return 'The whole trace';
  const end = (at: number | string) =>
    typeof at === 'string' ? at : timed ? formatDuration(at) : `value ${formatNumber(at, 12)}`;
  return `From ${from ? end(from) : 'the start'} to ${to === undefined ? 'the end' : end(to)}`;
}

function Status({ compared }: { compared: ComparedFile }) {
  const { results, problems } = useCompared();
  const main = useWorkspace(({ trace }) => trace);
  const read = results.only;
  const problem = problems.only ?? read?.mismatch;
  if (problem)
    return (
      <p className="callout" role="alert">
        It cannot be compared. {withLabels(problem)}
      </p>
    );
  if (problems.only === null) return <Button onClick={rereadCompared}>Read it now</Button>;
  if (!read) return <p className="help">Reading…</p>;
  const { choice } = compared;
  const { source, summary } = read.trace.analysis;
  const sameWindow =
    main?.id === compared.id && sameJson([main.choice.from, main.choice.to], [choice.from, choice.to]);
  return (
    <p className="help" aria-live="polite">
      {windowInWords(choice, source.duration !== null || summary.quantity.slot !== null)}.
      {sameWindow && <b> Now choose another window on the timeline.</b>}
    </p>
  );
}
