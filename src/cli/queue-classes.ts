/** The other classes of traffic at the servers, as `queue --beside` names them. */
import { z } from 'zod';
import { quote } from '../core/base/format.ts';
import { expected, parseInput, textInput } from '../core/base/inputs.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { parseAmount, parseNumber } from '../core/base/typed-amounts.ts';
import type { OtherClass } from '../core/queue/classes.ts';
import { CLASS_INPUTS, MOST_OTHER_CLASSES } from '../core/queue/settings.ts';
import { openModel } from './open.ts';
import { UsageError } from './usage-error.ts';

export const BESIDE_OPTION = textInput(
  'Other classes',
  'servers: Other classes of traffic at the same servers, with commas between them. Each is a rate of Poisson ' +
    'arrivals or a model file, perhaps with its own mean service and distribution: 200/s,data.json@2ms@deterministic',
  {
    placeholder: 'CLASSES',
    expects: `1 to ${MOST_OTHER_CLASSES} rates or model files with commas between them, such as 200/s,data.json@2ms`,
    schema: z.array(z.string().regex(/^[^@]/)).max(MOST_OTHER_CLASSES),
    parse: (text) => text.split(',').map((each) => each.trim()),
  },
);

/** As for every rate of the command, a bare number is per slot. Text that is no rate names a model file. */
async function arrivalsIn(text: string, quantity: Quantity): Promise<OtherClass> {
  if (Number.isNaN(parseNumber(text)) && Number.isNaN(parseAmount('perSecond', text)))
    return { model: await openModel(text) };
  const perSlot = parseInput({ ...CLASS_INPUTS.rate, kind: 'perSlot' }, text, quantity);
  if (perSlot === undefined) throw new UsageError(`In --beside, a rate must be above 0, not ${quote(text)}.`);
  return {
    rate: Number.isNaN(parseNumber(text)) ? parseAmount('perSecond', text) : perSlot / (quantity.slot ?? 1),
  };
}

/** Splits a class at each "@", except those in the path or the name of its file. */
const partsOf = (text: string) => text.split(/@(?!.*(?:[/\\]|\.json))/);

function serviceIn(text: string, quantity: Quantity): OtherClass {
  const service = parseInput(CLASS_INPUTS.service, text);
  const serviceTime = service ? undefined : parseInput(CLASS_INPUTS.serviceTime, text, quantity);
  if (service) return { service };
  if (serviceTime) return { serviceTime };
  throw new UsageError(
    `In --beside, "@" must be followed by ${expected(CLASS_INPUTS.serviceTime)}, or by ${expected(CLASS_INPUTS.service)}, not ${quote(text)}.`,
  );
}

export async function openClasses(texts: string[], quantity: Quantity): Promise<OtherClass[]> {
  const classes: OtherClass[] = [];
  for (const text of texts) {
    const [arrivals, ...parts] = partsOf(text);
    const service = Object.assign({}, ...parts.map((part) => serviceIn(part, quantity))) as OtherClass;
    if (Object.keys(service).length < parts.length)
      throw new UsageError(`In --beside, ${quote(text)} gives the same setting twice.`);
    classes.push({ ...(await arrivalsIn(arrivals, quantity)), ...service });
  }
  return classes;
}
