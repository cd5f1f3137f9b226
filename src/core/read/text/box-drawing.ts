/** Tables drawn with box characters, as DuckDB, ClickHouse and psql print them. */

export const hasBoxDrawing = (start: string) => /[│┃║]/.test(start);

/** The same table in bars and dashes, which the rules for other text then read. */
export async function* plainBoxes(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  const encoder = new TextEncoder();
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    yield encoder.encode(text.replace(/[─━═┄┅┈┉╌╍]/g, '-').replace(/[\u2500-\u257f]/g, '|'));
  }
}
