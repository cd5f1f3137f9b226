/** Limits of JSON files. Past one, reading stops with a message that states it. */

export const MOST_DEPTH = 200;

/** One record or one string. A record may hold a whole prompt or response, so this is above a text row's. */
export const MOST_RECORD_BYTES = 16 << 20;

/** Series in one Prometheus response. */
export const MOST_SERIES = 20_000;

/** Values kept to find the tables in a document. */
export const MOST_OUTLINE_NODES = 1_000_000;

/** Wide records end the sample early. */
export const MOST_SAMPLE_CELLS = 500_000;

/** Names and samples keep this many characters of a string. */
export const MOST_KEPT_TEXT = 1000;
