/** The target's controls. A value that the user has not given is marked as assumed, and emptying a field assumes it again. */
import { useId, type ReactNode } from 'react';
import { formatAmount } from '../../core/base/amounts.ts';
import type { AmountInput } from '../../core/base/inputs.ts';
import {
  WORKSPACE_TARGET_INPUTS as INPUTS,
  type ResolvedTarget,
  type TargetKey,
} from '../../core/planning/workspace-target.ts';
import { scaleOf } from '../../core/queue/resolved-settings.ts';
import { editTarget, type Asked } from '../../state/target.ts';
import { InputControl, type ControlProps } from '../controls/input-control.tsx';
import { TextField } from '../controls/text-field.tsx';
import { serversWord } from './words.ts';

function Row({
  asked,
  name,
  caption = INPUTS[name].label,
  children,
}: {
  asked: Asked;
  name: TargetKey;
  caption?: string;
  children: ReactNode;
}) {
  const assumed = asked.target.assumed.includes(name);
  return (
    <div className="target-field" data-assumed={assumed || undefined}>
      <span>
        {caption} {assumed && <small>assumed</small>}
      </span>
      {children}
    </div>
  );
}

interface AmountProps extends Pick<ControlProps<number>, 'slider' | 'unit' | 'placeholder' | 'label'> {
  asked: Asked;
  name: Exclude<TargetKey, 'goal' | 'service'>;
}

export function TargetAmount({ asked, name, ...control }: AmountProps) {
  const input: AmountInput = INPUTS[name];
  return (
    <Row asked={asked} name={name} caption={control.label}>
      <InputControl
        {...control}
        optional
        input={input}
        traffic={asked.traffic}
        digits={4}
        value={asked.target[name]}
        onChange={(amount) => editTarget({ [name]: amount })}
      />
    </Row>
  );
}

function Service({ asked }: { asked: Asked }) {
  const list = useId();
  const { columns, target } = asked;
  return (
    <>
      <Row asked={asked} name="service">
        <TextField
          label={INPUTS.service.label}
          className="formula"
          list={list}
          maxLength={INPUTS.service.longest}
          value={String(target.service)}
          onCommit={(text) => editTarget({ service: text.trim() || undefined })}
        />
        <datalist id={list}>
          {[...columns, '200ms', 'exponential(3min)'].map((each) => (
            <option key={each}>{each}</option>
          ))}
        </datalist>
      </Row>
      <p className="help">
        A time such as <code>200ms</code>, or a distribution such as <code>exponential(3min)</code>
        {columns.length > 0 && (
          <>
            , or a sum such as <code>50ms + 2ms*{columns.at(-1)}</code>. Columns: {columns.join(', ')}
          </>
        )}
        .
      </p>
    </>
  );
}

const GOAL_HELP: Record<ResolvedTarget['goal'], string> = {
  delay: 'The rate at which nearly all traffic is served within a delay. What would wait longer is lost.',
  buffer: 'The rate at which nearly all traffic fits in a buffer. What does not fit is lost.',
  wait: 'How many must work side by side, each on one at a time, so that few wait long.',
};

function Goal({ asked }: { asked: Asked }) {
  const { traffic, target } = asked;
  if (target.goal === 'wait')
    return (
      <>
        <Service asked={asked} />
        <TargetAmount asked={asked} name="wait" />
        <TargetAmount asked={asked} name="percentile" unit="%" />
        {serversWord(traffic) === 'server' && (
          <TargetAmount asked={asked} name="perReplica" placeholder="none" />
        )}
      </>
    );
  return <LossGoal asked={asked} />;
}

export function LossGoal({ asked }: { asked: Asked }) {
  const { traffic, target } = asked;
  const { mean, step } = scaleOf(traffic);
  const delays: [number, number] = [Math.min(step / 30, 0.01), Math.max(step * 300, 10)];
  return (
    <>
      {target.goal !== 'buffer' ? (
        <TargetAmount asked={asked} name="delay" slider={{ range: delays, scale: 'log' }} />
      ) : (
        <TargetAmount
          asked={asked}
          name="buffer"
          slider={{ range: [mean / 30, mean * 1000], scale: 'log', zero: true }}
        />
      )}
      <TargetAmount asked={asked} name="loss" slider={{ range: [1e-6, 0.1], scale: 'log' }} />
    </>
  );
}

/** `children` are the open tab's own part of the target. */
export function TargetPanel({ asked, children }: { asked: Asked; children?: ReactNode }) {
  const { target, traffic } = asked;
  const labels = { ...INPUTS.goal.labels, ...(serversWord(traffic) === 'agent' && { wait: 'Agents' }) };
  return (
    <aside className="card target-panel" aria-label="Target">
      <h2>Target</h2>
      <InputControl
        segmented
        input={{ ...INPUTS.goal, labels }}
        value={target.goal}
        onChange={(goal) => editTarget({ goal })}
      />
      <p className="help">{GOAL_HELP[target.goal]}</p>
      <Goal asked={asked} />
      <h3>For which traffic</h3>
      <TargetAmount
        asked={asked}
        name="growth"
        unit="× today’s"
        slider={{ range: [0.1, 10], scale: 'log' }}
      />
      <p className="help">
        That is {formatAmount('perSlot', target.growth * traffic.mean, { traffic })} on average.
      </p>
      {children}
    </aside>
  );
}
