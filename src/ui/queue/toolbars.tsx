/** The controls of each experiment. */
import type { ReactNode } from 'react';
import { formatAmount, unitOf } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';
import { between } from '../../core/base/ranges.ts';
import { marginalMoments } from '../../core/models/engines/marginal/marginal.ts';
import { significant } from '../../core/numeric/grid.ts';
import { serverLoad } from '../../core/queue/experiments/servers.ts';
import { MOST_SOURCES, SERVICE_LAWS, type ExperimentId } from '../../core/queue/settings.ts';
import { editQueue } from '../../state/queue-settings.ts';
import { NumberField } from '../controls/number-field.tsx';
import { Select } from '../controls/select.tsx';
import { Amount, useSetup } from './amount.tsx';

const percent = between(0.01, 1000);

function Utilisation({ load, onChange }: { load: number; onChange: (load: number) => void }) {
  return (
    <>
      <span aria-hidden>at</span>
      <NumberField
        label="Utilisation"
        digits={3}
        value={100 * load}
        schema={percent}
        onCommit={(value) => onChange(value / 100)}
      />
      <small>% load</small>
    </>
  );
}

function Capacity() {
  const { traffic, capacity } = useSetup();
  const { mean, deviation } = traffic;
  return (
    <Amount
      setting="capacity"
      label="Capacity"
      kind="perSlot"
      range={[0.95 * mean, 1.1 * mean + 5 * deviation]}
    >
      <Utilisation
        load={mean / capacity}
        onChange={(load) => editQueue(traffic, { capacity: mean / load })}
      />
    </Amount>
  );
}

function Buffer({ title, children }: { title?: ReactNode; children?: ReactNode }) {
  const { mean } = useSetup().traffic;
  return (
    <Amount setting="buffer" label="Buffer" title={title} kind="work" zero range={[mean / 30, mean * 1000]}>
      {children}
    </Amount>
  );
}

function Link() {
  const { traffic, link } = useSetup();
  return (
    <Amount setting="link" label="Link" kind="perSlot" range={[traffic.mean, 200 * traffic.mean]}>
      <small>{formatNumber(link / traffic.mean)} × the mean</small>
    </Amount>
  );
}

const LossTarget = () => <Amount setting="loss" label="Loss target" kind="share" range={[1e-6, 0.1]} />;
const Percentile = () => <Amount setting="percentile" label="Delay percentile" />;

const BUDGETS = [
  { value: false, label: 'Buffer' },
  { value: true, label: 'Delay budget' },
];

function Sizing() {
  const { traffic, delay, step } = useSetup();
  const budget = (
    <Select
      label="Limit"
      value={delay !== undefined}
      options={BUDGETS}
      onChange={(timed) => editQueue(traffic, { delay: timed ? significant(2 * step, 3) : undefined })}
    />
  );
  return (
    <>
      {delay === undefined ? (
        <Buffer title={budget} />
      ) : (
        <Amount
          setting="delay"
          label="Delay budget"
          title={budget}
          kind="time"
          zero
          range={[step / 30, step * 1000]}
        />
      )}
      <LossTarget />
    </>
  );
}

function Slotted({ children }: { children?: ReactNode }) {
  const { traffic, buffer, capacity, step } = useSetup();
  return (
    <>
      <Capacity />
      <Buffer>
        <small>drains in {formatAmount('time', (buffer / capacity) * step, { traffic })}</small>
      </Buffer>
      {children}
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
      <Amount setting="servers" label="Servers" whole />
      <Amount setting="room" label="Places to wait" whole placeholder="unlimited" />
      <div className="tool">
        <span aria-hidden>Service</span>
        <Select
          label="Service law"
          value={service}
          options={laws}
          onChange={(value) => editQueue(traffic, { service: value })}
        />
      </div>
      {service === 'erlang' && <Amount setting="phases" label="Phases" whole />}
      {(service === 'hyperexponential' || service === 'lognormal') && (
        <Amount setting="scv" label="Variance / mean²" />
      )}
      <Amount setting="serviceTime" label="Mean service" kind="time" range={[full / 50, full * 1.2]}>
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
      </Amount>
    </>
  );
}

function Priority() {
  const { traffic, link } = useSetup();
  const most = Math.min(MOST_SOURCES, Math.ceil((1.2 * link) / traffic.mean) + 1);
  return (
    <>
      <Link />
      <Amount setting="sources" label="Sources" whole scale="linear" range={[1, most]} />
      <Amount
        setting="essential"
        label="Essential a frame"
        kind="work"
        scale="linear"
        range={[0, 2 * traffic.mean]}
      />
      <Percentile />
    </>
  );
}

function Crossbar() {
  const { portLoad, perPort, traffic } = useSetup();
  return (
    <>
      <Amount setting="ports" label="Ports" whole />
      <Amount setting="portLoad" label="Load" kind="share" scale="linear" range={[0.05, 0.98]} />
      <Amount setting="perPort" label="Sources on each input" whole>
        <small>{formatNumber(portLoad / perPort)} of a link each</small>
      </Amount>
      <Amount setting="cell" label={`Cell (${traffic.quantity.unit || 'units'})`} />
    </>
  );
}

export const TOOLBARS: Record<ExperimentId, () => ReactNode> = {
  sizing: Sizing,
  overflow: () => <Slotted />,
  loss: () => (
    <Slotted>
      <Percentile />
    </Slotted>
  ),
  servers: Servers,
  multiplex: () => (
    <>
      <Link />
      <Buffer />
      <LossTarget />
    </>
  ),
  priority: Priority,
  crossbar: Crossbar,
};
