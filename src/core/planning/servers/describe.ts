/** What a service time can be made of, for a form that asks for one. */
import { pick } from '../../base/records.ts';
import type { Model } from '../../models/model.ts';
import type { TraceOrModel } from '../../models/trace-or-model.ts';
import { DURATION } from '../../read/details.ts';
import { columnNamed, serviceColumnsOf } from './columns.ts';
import { nameInFormula } from './formula.ts';

export interface ServiceChoices {
  /** `text` is the name as a formula must write it. */
  columns: { name: string; text: string; unit: string }[];
  /** The logged duration. Where its unit is only assumed to be seconds, ask, and write `1ms*` or `1s*` before its `text`. */
  duration: { name: string; text: string; unitAssumed: boolean } | null;
  /** A service time that the file itself gives, with nothing assumed. */
  suggested: string | null;
}

export function describeService(source: TraceOrModel): ServiceChoices {
  const label = 'model' in source ? durationLabelOf(source.model) : undefined;
  const columns = serviceColumnsOf(
    'trace' in source
      ? source.trace
      : {
          columns: source.model.columns?.map(({ name, unit }) => ({
            name,
            unit,
            values: new Float64Array(0),
          })),
          details: label && { durations: { ...label, values: new Float64Array(0) } },
        },
  );
  const logged = columns.find((column) => column.logged);
  const duration = logged && {
    name: logged.name,
    text: nameInFormula(logged.name),
    unitAssumed: !logged.time,
  };
  const known = duration && !duration.unitAssumed;
  return {
    columns: columns.map(({ name, unit }) => ({ name, text: nameInFormula(name), unit })),
    duration: duration ?? null,
    suggested: !known ? null : columnNamed(columns, DURATION) === logged ? DURATION : duration.text,
  };
}

/** What a model's logged durations are called, and what they are in. */
export function durationLabelOf({ carried }: Model) {
  const trait = carried?.traits.find((each) => each.is === 'duration');
  return trait && { name: trait.name, ...pick(trait, ['unitAssumed', 'perSecond']) };
}
