/** JSON Lines for load generators of language models. They share their keys, but not their unit of time. */
import { countOf } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { missingConstant, optionalSize } from './sizes.ts';
import type { Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

/** vLLM builds a prompt from one hash id for each block of this many tokens. */
const BLOCK_TOKENS = 16;

interface TraceStyle {
  timestamp: (seconds: number) => string | number;
  hashIds: boolean;
}

function* lines(
  { timestamp, hashIds }: TraceStyle,
  source: Source,
  options: WriteOptions,
  progress?: Progress,
): Generator<string> {
  const ownSizes = source.quantity.of === 'sizes' && isWork(source, 'tokens', options);
  const input = ownSizes ? null : optionalSize(source, 'inputTokens', options);
  const output = optionalSize(source, 'outputTokens', options);
  if (!input && !ownSizes) throw missingConstant('inputTokens');
  if (!output) throw missingConstant('outputTokens');
  let [nextId, raised] = [0, 0];
  for (const arrival of arrivalsOf(source, { unit: 'tokens', size: input }, options, progress)) {
    const { time, size } = arrival;
    const asked = [size, output(arrival)];
    if (asked.includes(0)) raised++;
    const [prompt, answer] = asked.map((tokens) => Math.max(1, tokens));
    const ids = hashIds
      ? `, "hash_ids": [${Array.from({ length: Math.ceil(prompt / BLOCK_TOKENS) }, () => nextId++).join(', ')}]`
      : '';
    yield `{"timestamp": ${timestamp(time)}, "input_length": ${prompt}, "output_length": ${answer}${ids}}\n`;
  }
  if (raised)
    options.note?.(`A request needs a token each way, so ${countOf(raised, 'request')} with none got one.`);
}

function llmWriter(id: string, label: string, dialect: TraceStyle, replay: Writer['replay']): Writer {
  return {
    id,
    label,
    extension: 'jsonl',
    content: 'timed',
    constants: ['inputTokens', 'outputTokens'],
    replay,
    write: (source, options, progress) => inPieces(lines(dialect, source, options, progress)),
  };
}

const inSeconds = (seconds: number) => seconds.toFixed(6);

export const aiperf = llmWriter(
  'aiperf',
  'AIPerf (JSON Lines, milliseconds)',
  { timestamp: (seconds) => Math.round(1000 * seconds), hashIds: false },
  (file) =>
    `aiperf profile --model MODEL --url URL --input-file ${file} --custom-dataset-type mooncake_trace --fixed-schedule ` +
    '--endpoint-type chat --streaming --extra-inputs ignore_eos:true',
);

export const vllm = llmWriter(
  'vllm',
  'vLLM (JSON Lines, seconds)',
  { timestamp: inSeconds, hashIds: true },
  (file, { count, duration }) =>
    `vllm bench serve --model MODEL --base-url URL --dataset-name timed_trace --dataset-path ${file} --self-timed --ignore-eos ` +
    `--num-prompts ${duration === undefined ? count : `$(wc -l < ${file})`}`,
);

export const guidellm = llmWriter(
  'guidellm',
  'GuideLLM (JSON Lines, seconds)',
  { timestamp: inSeconds, hashIds: false },
  (file) =>
    `guidellm run --backend kind=openai_http,target=URL --profile kind=replay --data kind=trace_synthetic,path=${file}`,
);
