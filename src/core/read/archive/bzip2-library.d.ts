// The package's index wraps this decoder in one of Node's streams, which a browser lacks.
declare module 'unbzip2-stream/lib/bzip2.js' {
  type Bits = (count: number | null) => number;
  const bzip2: {
    /** Gives the size of the stream's blocks, in 100,000 bytes. */
    header: (bits: Bits) => number;
    /** Decodes one block, and gives the stream's checksum so far, or null at the stream's end. */
    decompress: (
      bits: Bits,
      put: (byte: number) => void,
      block: Int32Array,
      size: number,
      checksum: number,
    ) => number | null;
  };
  export default bzip2;
}
