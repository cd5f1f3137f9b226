/** Other classes of traffic, which share the servers with the traffic that the queue is set up for. */
import { z } from 'zod';
import { formatPercent, quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { shapeOf, type ValuesOf } from '../base/inputs.ts';
import type { Quantity } from '../base/quantity.ts';
import { listOf } from '../base/ranges.ts';
import { modelMoments, type Model } from '../models/model.ts';
import { sum } from '../numeric/matrix.ts';
import { arrivalsFromCounts, arrivalsFromGaps, poissonArrivals, type ArrivalInput } from './arrival-input.ts';
import { slotsOf } from './queued-model.ts';
import { isCounts } from './queued-traffic.ts';
import type { ResolvedSettings } from './resolved-settings.ts';
import { CLASS_INPUTS, MOST_OTHER_CLASSES } from './settings.ts';
import { arrivalsOf } from './timed-input.ts';

/** Poisson arrivals at a `rate`, or those of a `model`. Its service is the main traffic's, unless it gives its own. */
export interface OtherClass<Of = Model & { name: string }> extends ValuesOf<typeof CLASS_INPUTS> {
  model?: Of;
}

/** `model` is the schema of what stands for a model: the model itself, or its id in a workspace. */
export const otherClassesSchema = <Of>(model: z.ZodType<Of>) =>
  listOf(
    z
      .strictObject({ ...shapeOf(CLASS_INPUTS), model: model.optional() })
      .refine((each) => (each.rate === undefined) !== (each.model === undefined), {
        error: 'Must have either a rate or a model.',
      }),
    0,
    MOST_OTHER_CLASSES,
    'classes',
  );

export interface ResolvedClass extends OtherClass {
  /** Unique among the classes. */
  name: string;
  /** Arrivals per second; 0 for a model that cannot be a class, which the run then refuses. */
  rate: number;
}

const inSeconds = ({ of, slot }: Quantity) => of === 'gaps' || slot !== null;

/** Why a model cannot share servers with traffic of this quantity; null if it can. */
export function unsuitedClass(model: Model, beside: Quantity): string | null {
  if (!isCounts(model.quantity) && !arrivalsOf(model))
    return 'It has no single arrivals. Use a model of counts or of gaps.';
  if (inSeconds(model.quantity) !== inSeconds(beside))
    return 'Only one of the two is timed in seconds. Give the other the length of its slot.';
  return modelMoments(model).mean > 0 ? null : 'It has no traffic.';
}

function modelArrivals(model: Model): ArrivalInput {
  const own = arrivalsOf(model);
  return own
    ? arrivalsFromGaps(own.gaps)
    : arrivalsFromCounts(slotsOf(model, model.quantity), model.quantity.slot ?? 1);
}

export function classArrivals({ name, model, rate }: ResolvedClass, beside: Quantity): ArrivalInput {
  if (!model) return poissonArrivals(rate);
  const problem = unsuitedClass(model, beside);
  if (problem) throw new InputError(`${quote(name)} cannot share the servers with this traffic. ${problem}`);
  return modelArrivals(model);
}

/** The main traffic is class 1. Classes of the same name are told apart by their numbers. */
export function resolveClasses(classes: OtherClass[], beside: Quantity): ResolvedClass[] {
  const names = classes.map(({ model }) => model?.name ?? 'Poisson');
  return classes.map((each, i) => {
    const { model, rate = 0 } = each;
    const shared = names.indexOf(names[i]) !== names.lastIndexOf(names[i]);
    return {
      ...each,
      name: shared ? `${names[i]} ${i + 2}` : names[i],
      rate: model && !unsuitedClass(model, beside) ? modelArrivals(model).perSecond : rate,
    };
  });
}

/** The settings as each class meets them, with its own service. The main traffic's come first. */
export const settingsOfClasses = (settings: ResolvedSettings): ResolvedSettings[] => [
  settings,
  ...settings.beside.map(({ serviceTime = settings.serviceTime, service = settings.service }) => ({
    ...settings,
    serviceTime,
    service,
  })),
];

/** Each class's place in the order of service, from 0, with the main traffic's first in the list. */
export function ranksOf({ priority = 'none', beside }: ResolvedSettings): number[] {
  const count = beside.length + 1;
  const rankOf = { none: () => 0, first: (i: number) => i, last: (i: number) => (i + count - 1) % count };
  return Array.from({ length: count }, (_, i) => rankOf[priority](i));
}

type Offered = Pick<ResolvedSettings, 'traffic' | 'servers' | 'beside'>;

/** The load on each server, from all classes. `rate` is that of the main traffic's arrivals. */
export function serverLoad(
  { traffic, servers, beside, serviceTime }: Offered & { serviceTime: number },
  rate = traffic.arrivalRate ?? 0,
): number {
  const others = sum(beside.map((each) => each.rate * (each.serviceTime ?? serviceTime)));
  return (rate * serviceTime + others) / servers;
}

/**
 * The main traffic's mean service time at which the servers have this load. It is 0 or less if the classes that have
 * their own service time bring that load by themselves.
 */
export function serviceTimeAt(load: number, offered: Offered): number {
  const { traffic, servers, beside } = offered;
  const following = sum(beside.map(({ rate, serviceTime }) => (serviceTime === undefined ? rate : 0)));
  const left = load - serverLoad({ ...offered, serviceTime: 0 });
  return (left * servers) / ((traffic.arrivalRate ?? 1) + following);
}

/** Why no service time gives a load that was asked for. */
export const loadTakenByOthers = (offered: Offered) =>
  `The other classes alone load the servers to ${formatPercent(serverLoad({ ...offered, serviceTime: 0 }), 3)}. Choose a higher utilisation.`;
