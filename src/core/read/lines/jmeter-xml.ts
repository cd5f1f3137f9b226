/** JMeter results saved as XML, which has each sample's opening tag on a line of its own. */
import { findNamed, withUnit } from '../known-columns.ts';
import type { Format } from '../table.ts';
import { firstLines, openLines, type Fields } from './line-table.ts';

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
  }),
);

/** An indented sample is part of the one around it, and no arrival of its own. */
function parseSample(line: string): Fields | undefined {
  if (!/^<(httpSample|sample) /.test(line)) return undefined;
  const attributes = new Map(
    Array.from(line.matchAll(/ (\w+)="([^"]*)"/g), ([, key, value]) => [key, value]),
  );
  return Object.fromEntries([...NAMES].map(([key, name]) => [name, attributes.get(key)]));
}

export const jmeterXmlFormat: Format = {
  recognise: (signature) =>
    firstLines(signature)
      .slice(0, 4)
      .some((line) => line.startsWith('<testResults')),
  open: (input, options) =>
    openLines(input, options, {
      format: 'jmeter',
      label: 'JMeter results',
      parser: () => parseSample,
      describe(columns) {
        columns[0].timeUnit = 'ms';
        return {
          as: 'times',
          time: findNamed(columns, ['timeStamp'], 'number'),
          value: withUnit(columns, ['bytes'], 'bytes'),
        };
      },
    }),
};
