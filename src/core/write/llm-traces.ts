/** JSON Lines for load generators of language models. They share their keys, but not their unit of time. */
import { countOf, shellWord } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { blockTokensOf, fits, newBlocks, ownBlocks, type Prompt } from './prompt-blocks.ts';
import { missingConstant, optionalSize } from './sizes.ts';
import type { Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

/** The size of a block is found from this many requests at the start. */
const LOOK_AHEAD = 200;

interface TraceStyle {
  timestamp: (seconds: number) => string | number;
  /** For a tool that builds every prompt from hash ids: its tokens for each, unless it is told otherwise. */
  usualBlockTokens?: number;
}

interface Request extends Prompt {
  time: number;
  answer: number;
}

function* requestsOf(source: Source, options: WriteOptions, progress?: Progress): Generator<Request> {
  const ownSizes = source.quantity.of === 'sizes' && isWork(source, 'tokens', options);
  const input = ownSizes ? null : optionalSize(source, 'inputTokens', options);
  const output = optionalSize(source, 'outputTokens', options);
  if (!input && !ownSizes) throw missingConstant('inputTokens');
  if (!output) throw missingConstant('outputTokens');
  const ownLengths = options.inputTokens === undefined;
  let [raised, hasBlocks] = [0, false];
  for (const arrival of arrivalsOf(source, { unit: 'tokens', size: input }, options, progress)) {
    const { time, size, blocks } = arrival;
    const answer = output(arrival);
    if (size === 0 || answer === 0) raised++;
    if (blocks) hasBlocks = true;
    yield {
      time,
      tokens: Math.max(1, size),
      answer: Math.max(1, answer),
      blocks: ownLengths ? blocks?.slice() : undefined,
    };
  }
  if (raised)
    options.note?.(`A request needs a token each way, so ${countOf(raised, 'request')} with none got one.`);
  if (hasBlocks && !ownLengths)
    options.note?.(
      "The trace's prefix blocks do not fit prompts of a constant length, so no prefix is reused.",
    );
}

function* lines(
  { timestamp, usualBlockTokens }: TraceStyle,
  source: Source,
  options: WriteOptions,
  progress?: Progress,
): Generator<string> {
  const requests = requestsOf(source, options, progress);
  const first: Request[] = [];
  while (first.length < LOOK_AHEAD) {
    const next = requests.next();
    if (next.done) break;
    first.push(next.value);
  }
  const ownBlockTokens = blockTokensOf(first);
  if (ownBlockTokens) {
    options.onBlockTokens?.(ownBlockTokens);
    options.note?.(`Prompts share prefixes through hash_ids, in blocks of ${ownBlockTokens} tokens.`);
  }
  const unshared = usualBlockTokens ? newBlocks(usualBlockTokens) : undefined;
  const idsOf = ownBlockTokens ? ownBlocks(source, ownBlockTokens) : unshared;
  let unfit = 0;
  for (const part of [first, requests]) {
    for (const request of part) {
      const { time, tokens, answer, blocks } = request;
      const ids = idsOf?.(request);
      if (blocks && !(ownBlockTokens && fits(request, ownBlockTokens))) unfit++;
      const more = ids ? `, "hash_ids": [${ids.join(', ')}]` : '';
      yield `{"timestamp": ${timestamp(time)}, "input_length": ${tokens}, "output_length": ${answer}${more}}\n`;
    }
  }
  if (unfit)
    options.note?.(
      `No prefix is reused by ${countOf(unfit, 'request')} whose blocks do not add up to the prompt's length.`,
    );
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

// Without "ignore EOS" (end of sequence), an output length is only a cap, and the model may stop sooner.
export const aiperf = llmWriter(
  'aiperf',
  'AIPerf (JSON Lines, milliseconds)',
  { timestamp: (seconds) => Math.round(1000 * seconds) },
  (file, { blockTokens }) =>
    `aiperf profile --model MODEL --url URL --endpoint-type chat --input-file ${file} --custom-dataset-type mooncake_trace ` +
    `--fixed-schedule --streaming --extra-inputs ignore_eos:true${blockTokens ? ` --isl-block-size ${blockTokens}` : ''}`,
);

export const vllm = llmWriter(
  'vllm',
  'vLLM (JSON Lines, seconds)',
  { timestamp: inSeconds, usualBlockTokens: 16 },
  (file, { count, duration, blockTokens }) =>
    `vllm bench serve --model MODEL --base-url URL --dataset-name timed_trace --dataset-path ${file} --self-timed --ignore-eos ` +
    (blockTokens ? `--timed-trace-chunk-hash-size ${blockTokens} ` : '') +
    `--num-prompts ${count !== undefined && duration === undefined ? count : `$(wc -l < ${file})`}`,
);

/** As GuideLLM 0.8 takes it. It splits its pairs at commas, so an unusual name goes in as JSON, which it also takes. */
function guidellmData(path: string, blockTokens?: number): string {
  const kind = blockTokens ? 'mooncake' : 'trace_synthetic';
  if (!/^[\w./+-]+$/.test(path))
    return shellWord(
      JSON.stringify({ kind, source: { kind: 'json_file', path }, hash_id_block_size: blockTokens }),
    );
  return `kind=${kind},source.kind=json_file,source.path=${path}${blockTokens ? `,hash_id_block_size=${blockTokens}` : ''}`;
}

export const guidellm = llmWriter(
  'guidellm',
  'GuideLLM (JSON Lines, seconds)',
  { timestamp: inSeconds },
  (_file, { blockTokens }, name) =>
    `guidellm run --backend kind=openai_http,target=URL --profile kind=replay --data ${guidellmData(name, blockTokens)}`,
);
