/** The open queue's settings. It stands in the target's place, and shows only what this queue takes from the target. */
import type { ReactNode } from 'react';
import { formatAmount, unitOf } from '../../core/base/amounts.ts';
import { formatNumber, quote } from '../../core/base/format.ts';
import { amountInput } from '../../core/base/inputs.ts';
import { marginalMoments } from '../../core/models/engines/marginal/marginal.ts';
import { significant } from '../../core/numeric/grid.ts';
import { targetServiceOf } from '../../core/planning/queue-assumptions.ts';
import { WORKSPACE_TARGET_INPUTS } from '../../core/planning/workspace-target.ts';
import { loadTakenByOthers, serverLoad, serviceTimeAt, settingsOfClasses } from '../../core/queue/classes.ts';
import { scaleOf } from '../../core/queue/resolved-settings.ts';
import { MOST_SOURCES, QUEUE_INPUTS, SERVICE_LAWS, type ExperimentId } from '../../core/queue/settings.ts';
import { editQueue } from '../../state/queue-settings.ts';
import { editTarget, type Asked } from '../../state/target.ts';
import { LossGoal, TargetAmount } from '../capacity/target-panel.tsx';
import { InputControl } from '../controls/input-control.tsx';
import type { Refusal } from '../controls/text-field.tsx';
import { OtherClasses } from './other-classes.tsx';
import { LAW_NAMES } from './questions.ts';
import { QueueContext, Setting, SettingRow, useOpenQueue, useQueue } from './setting.tsx';

/** Another way to type a capacity or a service time. Above 100% the queue is overloaded, which may be what is asked. */
const UTILISATION = amountInput('Utilisation', 'share', [1e-4, 10], 'The load over the capacity');

function Utilisation({ load, onChange }: { load: number; onChange: (load: number) => Refusal }) {
  return (
    <SettingRow caption={UTILISATION.label}>
      <InputControl input={UTILISATION} unit="%" digits={3} value={load} onChange={onChange} />
    </SettingRow>
  );
}

/** It starts as the target's buffer, which has a field of its own. */
const OWN_BUFFER = { ...QUEUE_INPUTS.buffer, label: 'Queue’s buffer' };

function Buffer() {
  const { mean } = scaleOf(useQueue().settings.traffic);
  return <Setting name="buffer" input={OWN_BUFFER} range={[mean / 30, mean * 1000]} />;
}

function Link() {
  const { traffic, link } = useQueue().settings;
  return (
    <>
      <Setting name="link" range={[traffic.mean, 200 * traffic.mean]} />
      <p className="help">That is {formatNumber(link / traffic.mean)} times the mean of one source.</p>
    </>
  );
}

const LOSS_GOALS = { ...WORKSPACE_TARGET_INPUTS.goal, choices: ['delay', 'buffer'] as const };

function Sizing() {
  const { asked } = useQueue();
  const { goal } = asked.target;
  return (
    <>
      <p className="help">
        {goal === 'wait'
          ? 'The target counts servers. These shortcuts estimate a rate, so they take its delay and loss.'
          : 'These are the target’s own, so they change the answer too.'}
      </p>
      <InputControl
        segmented
        input={LOSS_GOALS}
        value={goal === 'buffer' ? goal : 'delay'}
        onChange={(picked) => editTarget({ goal: picked })}
      />
      <LossGoal asked={asked} />
      <h3>Following the slow swings</h3>
      <Setting name="cutoff" />
      <Setting name="headroom" unit="×" />
    </>
  );
}

function CapacityAndBuffer() {
  const { traffic, buffer, capacity, step } = useQueue().settings;
  const { mean, deviation, timed } = traffic;
  return (
    <>
      <Setting name="capacity" range={[0.95 * mean, timed ? 100 * mean : 1.1 * mean + 10 * deviation]} />
      <Utilisation
        load={mean / capacity}
        onChange={(load) => editQueue(traffic, { capacity: mean / load })}
      />
      <Buffer />
      <p className="help">
        When full, it drains in {formatAmount('time', (buffer / capacity) * step, { traffic })}.
      </p>
    </>
  );
}

function Servers() {
  const { asked, settings } = useQueue();
  const { traffic, service, servers, serviceTime } = settings;
  const full = servers / (traffic.arrivalRate ?? 1);
  const { sizes } = traffic;
  const laws = SERVICE_LAWS.map((value) => ({
    value,
    label: LAW_NAMES[value] + (value === 'sizes' && sizes ? `: ${sizes.name}` : ''),
    disabled: value === 'sizes' && !sizes,
  }));
  const inUse = settingsOfClasses(settings).map((each) => each.service);
  const setLoad = (load: number) => {
    const time = serviceTimeAt(load, settings);
    return time > 0 ? editQueue(traffic, { serviceTime: significant(time, 6) }) : loadTakenByOthers(settings);
  };
  const ofTarget = `the target’s service time, ${quote(String(asked.target.service))}`;
  return (
    <>
      <Setting name="servers" />
      <Setting name="room" placeholder="unlimited" />
      <Setting name="serviceTime" range={[full / 50, full * 1.2]} />
      <Utilisation load={serverLoad(settings)} onChange={setLoad} />
      <SettingRow name="service" caption={QUEUE_INPUTS.service.label}>
        <InputControl
          input={QUEUE_INPUTS.service}
          value={service}
          options={laws}
          onChange={(value) => editQueue(traffic, { service: value })}
        />
      </SettingRow>
      {inUse.includes('erlang') && <Setting name="phases" />}
      {(inUse.includes('hyperexponential') || inUse.includes('lognormal')) && <Setting name="scv" />}
      {service === 'sizes' && sizes && (
        <p className="help">
          A server gets through {formatNumber(marginalMoments(sizes.marginal).mean / serviceTime)}{' '}
          {sizes.unit || 'units'}/{unitOf('time', traffic).name}.
        </p>
      )}
      <p className="help">
        {targetServiceOf(traffic, asked.target)
          ? `It starts from ${ofTarget}, or the nearest of these.`
          : `This queue cannot take ${ofTarget}, so it starts from one that keeps one server busy 60% of the time.`}
      </p>
      <OtherClasses />
    </>
  );
}

function Multiplex() {
  const { asked } = useQueue();
  return (
    <>
      <Link />
      <Buffer />
      <h3>Shared with the target</h3>
      <TargetAmount asked={asked} name="loss" slider={{ range: [1e-6, 0.1], scale: 'log' }} />
    </>
  );
}

function Priority() {
  const { traffic, link } = useQueue().settings;
  const most = Math.min(MOST_SOURCES, Math.ceil((1.2 * link) / traffic.mean) + 1);
  return (
    <>
      <Link />
      <Setting name="sources" scale="linear" range={[1, most]} />
      <Setting name="essential" scale="linear" range={[0, 2 * traffic.mean]} />
      <p className="help">This much of each frame is sent first and never dropped.</p>
    </>
  );
}

function Crossbar() {
  const { portLoad, perPort, traffic } = useQueue().settings;
  return (
    <>
      <Setting name="ports" />
      <Setting name="portLoad" scale="linear" range={[0.05, 0.98]} />
      <Setting name="perPort" />
      <p className="help">
        Each takes {formatAmount('share', portLoad / perPort, { digits: 3 })} of its input.
      </p>
      <Setting
        name="cell"
        input={{ ...QUEUE_INPUTS.cell, kind: 'number' }}
        unit={traffic.quantity.unit || unitOf('work', traffic).name}
      />
      <p className="help">
        The switch cuts the traffic into cells of this size, and sends one in each cycle.
      </p>
      <Setting name="crosspoint" placeholder="unlimited" unit="cells" />
      <p className="help">
        A crosspoint joins one input to one output. A cell that finds its buffer full is lost.
      </p>
    </>
  );
}

const FIELDS: Record<ExperimentId, () => ReactNode> = {
  sizing: Sizing,
  overflow: CapacityAndBuffer,
  loss: CapacityAndBuffer,
  servers: Servers,
  multiplex: Multiplex,
  priority: Priority,
  crossbar: Crossbar,
};

export default function QueuePanel({ asked }: { asked: Asked }) {
  const queue = useOpenQueue(asked);
  const { experiment } = queue;
  const Fields = FIELDS[experiment];
  return (
    <aside className="card target-panel queue-panel" aria-label="The queue’s settings">
      <QueueContext value={queue}>
        <h2>{experiment === 'sizing' ? 'Target' : 'This queue'}</h2>
        <Fields key={experiment} />
        <details>
          <summary>The simulation’s settings</summary>
          <Setting name="replications" />
          <Setting name="length" placeholder="auto" />
          {(experiment === 'loss' || experiment === 'priority') && <Setting name="percentile" unit="%" />}
          {experiment === 'sizing' && asked.traffic.quantity.of !== 'count' && <Setting name="arrivalSize" />}
        </details>
      </QueueContext>
    </aside>
  );
}
