/** JMeter results saved as XML, which has each sample's opening tag on a line of its own. */
import type { Fields } from './line-table.ts';

/** The names that JMeter's CSV gives to the attributes. */
const NAMES = new Map(
  Object.entries({
    ts: 'timeStamp',
    t: 'elapsed',
    lb: 'label',
    rc: 'responseCode',
    s: 'success',
    by: 'bytes',
    sby: 'sentBytes',
    lt: 'Latency',
    tn: 'threadName',
  }),
);

/** An indented sample is part of the one around it, and no arrival of its own. */
export function parseJmeterSample(line: string): Fields | undefined {
  if (!/^<(httpSample|sample) /.test(line)) return undefined;
  const attributes = new Map(
    Array.from(line.matchAll(/ (\w+)="([^"]*)"/g), ([, key, value]) => [key, value]),
  );
  return Object.fromEntries([...NAMES].map(([key, name]) => [name, attributes.get(key) ?? '']));
}
