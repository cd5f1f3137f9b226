/** The reuse of prompts' beginnings, which a language model's server keeps in its cache in blocks of tokens. */
import { blocksAt, type BlockColumn, type SizeColumn } from '../../trace/trace.ts';

/** The reused share of a prompt is counted in this many parts. */
const PARTS = 1000;
/** A drawn prompt can take its beginning from one of so many before it, which bounds the memory. */
const REMEMBERED = 8192;
/** So many prompts to either side of the drawn one are searched for one that is long enough. */
const SEARCHED = 200;
/** Among so many to either side, the shortest that will do is taken: a conversation goes on from a whole prompt. */
const NEAR = 16;
/** A longer prompt is cut here, whatever a model file says. At 16 tokens a block, it has a million. */
const MOST_BLOCKS = 65_536;
/** A column gives the number of blocks if it does so for this share of the prompts. */
const AGREEING = 0.95;

/** Each prompt's blocks, the parts of them at its start that came before, and how many arrivals ago the last of those did. */
export function measureReuse(column: BlockColumn) {
  const [blocks, reuse, recency] = [0, 1, 2].map(() => new Float64Array(column.values.length).fill(NaN));
  const lastUse = new Map<number, number>();
  for (let row = 0; row < blocks.length; row++) {
    const ids = blocksAt(column, row);
    if (!ids?.length) continue;
    let depth = 0;
    for (let used; (used = lastUse.get(ids[depth])) !== undefined; depth++) recency[row] = row - used;
    blocks[row] = ids.length;
    reuse[row] = Math.round((PARTS * depth) / ids.length);
    for (const id of ids) lastUse.set(id, row);
  }
  return { blocks, reuse, recency };
}

/** The column, and the power of two, for which a prompt has ⌈value / size⌉ blocks. */
export function findBlockSize(blocks: Float64Array, columns: SizeColumn[]) {
  const rows = [...blocks.keys()].filter((row) => blocks[row] > 0).slice(0, 1000);
  for (const [column, { values }] of columns.entries())
    for (let size = 1; size <= 2 ** 16; size *= 2) {
      const agreeing = rows.filter((row) => Math.ceil(values[row] / size) === blocks[row]);
      if (agreeing.length > AGREEING * rows.length) return { column, size };
    }
  return undefined;
}

/** Makes each prompt's blocks: the start of an earlier prompt, and then ids that none had before. */
export function promptMaker() {
  const past: number[][] = [];
  // The search reads only these, which is much faster than visiting each prompt.
  const lengths = new Int32Array(REMEMBERED);
  let [made, unused] = [0, 0];
  return (blocks: number, reuse: number, recency: number): number[] => {
    const length = Math.min(MOST_BLOCKS, Math.ceil(blocks));
    const depth = Math.min(length, Math.round((length * reuse) / PARTS));
    const held = past.length;
    const aimed = recency <= held ? Math.round(recency) : 1 + (Math.round(recency) % held);
    const near = 2 * Math.min(NEAR, aimed / 2);
    let source = 0;
    let found = 0;
    for (let tried = 0; found !== depth && tried <= (found < depth ? 2 * SEARCHED : near); tried++) {
      const back = aimed + (tried & 1 ? (tried + 1) >> 1 : -(tried >> 1));
      if (back < 1 || back > held) continue;
      const place = (made - back) % REMEMBERED;
      const own = lengths[place];
      if (found < depth ? own <= found : own < depth || own >= found) continue;
      source = place;
      found = own;
    }
    const ids = new Array<number>(length);
    const shared = Math.min(depth, found);
    for (let i = 0; i < length; i++) ids[i] = i < shared ? past[source][i] : unused++;
    lengths[made % REMEMBERED] = length;
    past[made++ % REMEMBERED] = ids;
    return ids;
  };
}
