/** Takes a stream in pieces of the lengths that a format asks for, however it was cut into chunks. */
export class ByteReader {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** At least this many of the next bytes, or all that are left. They stay to be read. */
  async peek(least: number): Promise<Uint8Array> {
    const parts = [this.held];
    let { length } = this.held;
    while (length < least) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    if (parts.length > 1) this.held = concatenate(parts);
    return this.held;
  }

  /** Exactly this many bytes. Throws if the stream ends first. */
  async take(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw new Error('The stream ends early.');
    this.held = bytes.subarray(length);
    return bytes.subarray(0, length);
  }

  async hasMore(): Promise<boolean> {
    return (await this.peek(1)).length > 0;
  }

  /** Passes over the zeros that may pad a stream. */
  async skipZeros(): Promise<void> {
    while ((await this.peek(1))[0] === 0) {
      const end = this.held.findIndex((byte) => byte !== 0);
      await this.take(end < 0 ? this.held.length : end);
    }
  }
}

export function concatenate(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
