/** The controls of each experiment. */
import type { ReactNode } from 'react';
import { formatAmount, unitOf } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';
import { amountInput } from '../../core/base/inputs.ts';
import { marginalMoments } from '../../core/models/engines/marginal/marginal.ts';
import { significant } from '../../core/numeric/grid.ts';
import { serverLoad } from '../../core/queue/experiments/servers.ts';
import { scaleOf } from '../../core/queue/resolved-settings.ts';
import { MOST_SOURCES, QUEUE_INPUTS, SERVICE_LAWS, type ExperimentId } from '../../core/queue/settings.ts';
import { editQueue } from '../../state/queue-settings.ts';
import { InputControl } from '../controls/input-control.tsx';
import { Setting, useSetup } from './setting.tsx';

/** Another way to type a capacity or a service time. Above 100% the queue is overloaded, which may be what is asked. */
const UTILISATION = amountInput('Utilisation', 'share', [1e-4, 10], 'The load over the capacity');

function Utilisation({ load, onChange }: { load: number; onChange: (load: number) => void }) {
  return (
    <>
      <span aria-hidden>at</span>
      <InputControl input={UTILISATION} unit="% load" digits={3} value={load} onChange={onChange} />
    </>
  );
}

function Capacity() {
  const { traffic, capacity } = useSetup();
  const { mean, deviation, timed } = traffic;
  return (
    <Setting name="capacity" range={[0.95 * mean, timed ? 100 * mean : 1.1 * mean + 5 * deviation]}>
      <Utilisation
        load={mean / capacity}
        onChange={(load) => editQueue(traffic, { capacity: mean / load })}
      />
    </Setting>
  );
}

/** It starts as the target's buffer, which has a field of its own. */
const OWN_BUFFER = { ...QUEUE_INPUTS.buffer, label: 'Queue’s buffer' };

function Buffer(props: { children?: ReactNode }) {
  const { mean } = scaleOf(useSetup().traffic);
  return <Setting name="buffer" input={OWN_BUFFER} range={[mean / 30, mean * 1000]} {...props} />;
}

function Link() {
  const { traffic, link } = useSetup();
  return (
    <Setting name="link" range={[traffic.mean, 200 * traffic.mean]}>
      <small>{formatNumber(link / traffic.mean)} × the mean</small>
    </Setting>
  );
}

function Slotted() {
  const { traffic, buffer, capacity, step } = useSetup();
  return (
    <>
      <Capacity />
      <Buffer>
        <small>drains in {formatAmount('time', (buffer / capacity) * step, { traffic })}</small>
      </Buffer>
    </>
  );
}

function Servers() {
  const setup = useSetup();
  const { traffic, service, servers, serviceTime } = setup;
  const full = servers / (traffic.arrivalRate ?? 1);
  const { sizes } = traffic;
  const laws = SERVICE_LAWS.map((value) => ({
    value,
    label:
      value === 'sizes' ? `by size${sizes ? `: ${sizes.name}` : ''}` : value === 'erlang' ? 'Erlang' : value,
    disabled: value === 'sizes' && !sizes,
  }));
  return (
    <>
      <Setting name="servers" />
      <Setting name="room" placeholder="unlimited" />
      <InputControl
        layout="tool"
        input={QUEUE_INPUTS.service}
        value={service}
        options={laws}
        onChange={(value) => editQueue(traffic, { service: value })}
      />
      {service === 'erlang' && <Setting name="phases" />}
      {(service === 'hyperexponential' || service === 'lognormal') && <Setting name="scv" />}
      <Setting name="serviceTime" range={[full / 50, full * 1.2]}>
        <Utilisation
          load={serverLoad(setup)}
          onChange={(load) => editQueue(traffic, { serviceTime: significant(load * full, 6) })}
        />
        {service === 'sizes' && sizes && (
          <small>
            {formatNumber(marginalMoments(sizes.marginal).mean / serviceTime)} {sizes.unit || 'units'}/
            {unitOf('time', traffic).name} a server
          </small>
        )}
      </Setting>
    </>
  );
}

function Priority() {
  const { traffic, link } = useSetup();
  const most = Math.min(MOST_SOURCES, Math.ceil((1.2 * link) / traffic.mean) + 1);
  return (
    <>
      <Link />
      <Setting name="sources" scale="linear" range={[1, most]} />
      <Setting name="essential" scale="linear" range={[0, 2 * traffic.mean]} />
      <Setting name="percentile" />
    </>
  );
}

function Crossbar() {
  const { portLoad, perPort, traffic } = useSetup();
  const { cell } = QUEUE_INPUTS;
  return (
    <>
      <Setting name="ports" />
      <Setting name="portLoad" scale="linear" range={[0.05, 0.98]} />
      <Setting name="perPort">
        <small>{formatNumber(portLoad / perPort)} of a link each</small>
      </Setting>
      <Setting
        name="cell"
        input={{ ...cell, kind: 'number', label: `${cell.label} (${traffic.quantity.unit || 'units'})` }}
      />
    </>
  );
}

/** Sizing has no settings but the target's. */
export const TOOLBARS: Partial<Record<ExperimentId, () => ReactNode>> = {
  overflow: Slotted,
  loss: () => (
    <>
      <Slotted />
      <Setting name="percentile" />
    </>
  ),
  servers: Servers,
  multiplex: () => (
    <>
      <Link />
      <Buffer />
    </>
  ),
  priority: Priority,
  crossbar: Crossbar,
};
