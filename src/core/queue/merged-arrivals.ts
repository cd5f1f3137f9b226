/** The arrivals of all classes as one stream, each with its service time. */
import { advancing } from '../models/streams.ts';
import { MOST_SEED, randomStream } from '../numeric/random.ts';
import type { ArrivalInput } from './arrival-input.ts';
import { BLOCK } from './blocks.ts';
import { settingsOfClasses } from './classes.ts';
import type { ResolvedSettings } from './resolved-settings.ts';
import { serviceTimes } from './service.ts';
import type { ArrivalBlock } from './station.ts';

/**
 * Gives blocks, each of which overwrites the last, until `count` arrivals of the main traffic have come. That traffic
 * is the first of `inputs`. It has the seed's own path, whatever is beside it, and the other classes are independent
 * of it even if they are the same model.
 */
export function* mergedArrivals(
  inputs: ArrivalInput[],
  settings: ResolvedSettings,
  seed: number,
  count: number,
): Generator<ArrivalBlock> {
  const seeds = inputs.map((_, i) =>
    i === 0 ? seed : Math.floor(randomStream(seed, `class ${i}`)() * MOST_SEED),
  );
  const gaps = inputs.map((input, i) => {
    if (i === 0) return input.gaps(seed, count);
    const gap = input.gaps(seeds[i], Math.ceil((1.2 * count * input.perSecond) / inputs[0].perSecond));
    return advancing(() => Math.max(0, gap()), 1 / input.perSecond);
  });
  const services = settingsOfClasses(settings).map((own, i) =>
    serviceTimes(own, randomStream(seeds[i], 'service'), inputs[i].sizes),
  );
  const due = Float64Array.from(gaps, (gap) => gap());
  const block: ArrivalBlock = {
    size: 0,
    times: new Float64Array(BLOCK),
    services: new Float64Array(BLOCK),
    classes: new Uint8Array(BLOCK),
    before: new Float64Array(BLOCK),
  };
  let done = 0;
  const fill = () => {
    let size = 0;
    for (; size < BLOCK && done < count; size++) {
      let next = 0;
      for (let other = 1; other < due.length; other++) if (due[other] < due[next]) next = other;
      block.times[size] = due[next];
      block.services[size] = services[next]();
      block.classes[size] = next;
      block.before[size] = done;
      if (next === 0) done++;
      if (done < count) due[next] += gaps[next]();
    }
    block.size = size;
  };
  for (fill(); block.size > 0; fill()) yield block;
}
