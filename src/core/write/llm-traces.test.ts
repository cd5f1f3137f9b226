import { expect, test } from 'vitest';
import { read } from '../../../test/files.ts';
import { exported } from '../../../test/replays.ts';
import { takeSample } from '../trace/sample.ts';
import { drawnBlocks } from './prompt-blocks.ts';

/** Prompts are [tokens, hash ids]. */
async function written(format, prompts, options) {
  const lines = prompts.map(([tokens, ids], i) =>
    JSON.stringify({ timestamp: 700 * i, input_length: tokens, output_length: 9 + i, hash_ids: ids }),
  );
  const { trace } = await read(`${lines.join('\n')}\n`);
  const { text, notes, replay } = exported(takeSample(trace, { unit: 'tokens' }), format, {
    count: prompts.length,
    ...options,
  });
  const ids = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).hash_ids);
  return { ids, notes, replay };
}

const sharing = (block) => [
  [2 * block + 5, [0, 1, 2]],
  [2 * block, [0, 3]],
  [block - 1, [4]],
];

test.each([
  ['aiperf', '--streaming --extra-inputs ignore_eos:true --isl-block-size SIZE'],
  ['vllm', '--self-timed --ignore-eos --timed-trace-chunk-hash-size SIZE --num-prompts 3'],
  ['guidellm', '--data kind=mooncake,source.kind=json_file,source.path=a.jsonl,hash_id_block_size=SIZE'],
])("%s gets the trace's blocks, and a command that names their size", async (format, flags) => {
  for (const block of [16, 64, 512]) {
    const { ids, replay } = await written(format, sharing(block));
    expect(ids).toEqual(sharing(block).map(([, own]) => own));
    expect(replay('a.jsonl')).toContain(flags.replace('SIZE', block));
  }
});

test('a prompt whose blocks do not fit gets ids that no other has', async () => {
  const { ids, notes } = await written('aiperf', [[600, [0]], ...sharing(512)]);
  expect(ids).toEqual([[5, 6], [0, 1, 2], [0, 3], [4]]);
  expect(notes).toMatch(/No prefix is reused by 1 request /);
});

test('prompts of a constant length share no prefix', async () => {
  const { ids, notes } = await written('vllm', sharing(512), { inputTokens: 20 });
  expect([ids.flat().length, new Set(ids.flat()).size]).toEqual([6, 6]);
  expect(notes).toMatch(/no prefix is reused/);
});

test("without blocks GuideLLM makes its own prompts, and a file's name stays one value", async () => {
  const { ids, replay } = await written('guidellm', [[30], [50], [70]]);
  expect(ids).toEqual([undefined, undefined, undefined]);
  expect(replay('a,b=c.jsonl')).toBe(
    'guidellm run --backend kind=openai_http,target=URL --profile kind=replay ' +
      `--data '{"kind":"trace_synthetic","source":{"kind":"json_file","path":"a,b=c.jsonl"}}'`,
  );
});

test("a model's block that is short in one prompt and whole in another gets two ids", () => {
  const prompts = [
    { tokens: 20, blocks: [0, 1] },
    { tokens: 40, blocks: [0, 1, 2] },
    { tokens: 32, blocks: [0, 1] },
    { tokens: 17 },
  ];
  expect(prompts.map(drawnBlocks(16))).toEqual([
    [0, 1],
    [0, 2, 3],
    [0, 2],
    [5, 7],
  ]);
});
