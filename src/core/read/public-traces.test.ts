import { openAsBlob, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../../test/public-traces.ts';
import { takeSample } from '../trace/sample.ts';
import { blobSource } from './byte-source.ts';
import { readTrace } from './read-trace.ts';

const read = async (name, options?) =>
  readTrace(blobSource(await openAsBlob(publicTrace(`files/${name}`)), 'trace'), options);

it.for([
  ['nile-minima.txt', {}],
  ['BC-pAug89-small.TL', {}],
  ['Terse_Jurassic.dat', {}],
  ['starWars4_verbose', {}],
  ['chat_1080p_1000.txt', {}],
  ['AzureLLMInferenceTrace_code.csv', { value: 'ContextTokens' }],
  ['ATT-LTE-driving-2016.down', { timeUnit: 'ms' }],
  ['elb_request_count_8c0756.csv', {}],
  ['ec2_network_in_5abac7.csv', {}],
  ['jmeter_results.csv', { value: 'elapsed' }],
  ['ffprobe_frames.csv', {}],
  ['tshark_fields.csv', {}],
  ['wireshark_export_style.csv', {}],
])('reads %s to the values that numpy and pandas give', async ([name, options], { skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const right = JSON.parse(readFileSync(publicTrace('expected.json'), 'utf8'))[name];
  const { source } = await read(name, options);
  expect(source.records).toBe(right.records);
  for (const field of ['duration', 'total']) {
    if (field in right) expect(source[field] / right[field]).toBeCloseTo(1, 12);
  }
  if (right.note) expect(source.notes.join(' ')).toMatch(new RegExp(right.note));
});

it('bins the Bellcore packets into the reference series', async ({ skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const { trace } = await read('BC-pAug89-small.TL');
  const right = readFileSync(publicTrace('series/bellcore-aug89-bytes-10ms.txt'), 'utf8');
  const { values } = takeSample(trace, { of: 'work', slot: 0.01 });
  expect([...values]).toEqual(right.trim().split('\n').map(Number));
});
