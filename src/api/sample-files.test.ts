import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseInput } from '../core/base/inputs.ts';
import { blobSource } from '../core/read/byte-source.ts';
import { read, READ_INPUTS } from './read.ts';

/** The cases that raise a doubt. Any other must raise none. */
const DOUBTED = {
  everyday: [
    'rate-prometheus.json',
    'long-two-series.csv',
    'rrdtool-fetch.txt',
    'sadf-network.csv --where IFACE=eth0',
    'sar-network.txt',
    'zeek-conn.log',
    'fio-bw.log --time-unit ms',
    'ns2-trace.tr',
    'dst-autumn.csv',
    'thousands-points-text.xlsx',
    'grafana-undefined.csv --value pod-b',
  ],
  'other-tools': [
    'splunk-timechart.csv',
    'splunk-timechart.csv --value web-1',
    'mrtg.log',
    'ifstat.txt',
    'vnstat-hourly.txt',
    'psql-group-by.txt',
    'orders-spring-change.csv',
    'orders-spring-change.csv --zone America/New_York',
    'collectd-if_octets.csv',
    'collectd-if_octets.csv --value rx',
    'influx-v1-query.json',
    'helpline-spring-change.csv',
    'asterisk-queue_log.txt',
    'netdata-data.csv',
  ],
};

/** How many doubts a user may have to answer. */
const MOST_ANSWERS = 2;

const bytesOf = (folder, file) => readFileSync(new URL(`../../test/${folder}/${file}`, import.meta.url));
const nameOf = ({ file, options = [] }) => [file, ...options].join(' ');

function optionsOf(flags = []) {
  const options = {};
  for (let i = 0; i < flags.length; i += 2) {
    const key = flags[i].slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    options[key] = parseInput(READ_INPUTS[key], flags[i + 1]);
    expect(options[key], flags[i]).toBeDefined();
  }
  return options;
}

/** What differs from the right values, in words. A mean rate may take a kB for 1,000 or for 1,024 bytes. */
function faultsOf({ source, quantity, values }, right) {
  const figures = [
    ['records', source.records, 0],
    ['duration', source.duration, 1e-3],
    ['total', source.total, 1e-6 * right.total],
    ['slot', quantity.slot, 1e-9],
    ['max', Math.max(...values), 0],
    ['meanRate', source.meanRate, 0.025 * right.meanRate],
  ];
  const faults = figures
    .filter(([key, found, within]) => key in right && !(Math.abs((found ?? NaN) - right[key]) <= within))
    .map(([key, found]) => `${key} is ${found}, not ${right[key]}`);
  return right.noSizes && source.total ? [...faults, 'a column was taken for sizes'] : faults;
}

/** Whether some answers to the doubts, each one of the offered readings, lead to the right values. */
async function canBeAnswered(input, options, right, answers) {
  const trace = await read(input, options);
  if (faultsOf(trace, right).length === 0) return true;
  if (answers === 0) return false;
  for (const other of trace.source.doubts.flatMap(({ others }) => others)) {
    if (await canBeAnswered(input, { ...options, ...other.options }, right, answers - 1)) return true;
  }
  return false;
}

describe.each(Object.entries(DOUBTED))('the files in test/%s', (folder, doubted) => {
  const cases = JSON.parse(bytesOf(folder, 'expected.json').toString());

  test.each(cases.map((right) => [nameOf(right), right]))('%s', async (name, right) => {
    const input = blobSource(new Blob([bytesOf(folder, right.file)]), right.file);
    const options = optionsOf(right.options);
    const trace = await read(input, options);
    const faults = faultsOf(trace, right);
    const isAnswerable = right.mayAsk && (await canBeAnswered(input, options, right, MOST_ANSWERS));
    expect(isAnswerable ? [] : faults).toEqual([]);
    const questions = trace.source.doubts.map(({ question }) => question);
    expect(questions.length > 0, questions.join(' ')).toBe(doubted.includes(name));
  });

  test('include every case that is listed as doubted', () => {
    expect(cases.map(nameOf)).toEqual(expect.arrayContaining(doubted));
  });
});
