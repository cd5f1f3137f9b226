/** How much is looked at, and how much is held. Past a limit, reading stops with a message that states it. */

/** Rows held in memory. A time and a size take 16 bytes, and sorting them as much again. */
export const MOST_RECORDS = 50_000_000;

/** With a slot given, rows beyond these are binned as they pass, and there is no limit to their number. */
export const HELD_BEFORE_BINNING = 1_000_000;

/** Bytes in one row of text, quoted line ends included. */
export const MOST_ROW_BYTES = 1 << 20;

/** The fields of a row are indexed in arrays of this fixed size. */
export const MOST_COLUMNS = 10_000;

/** Columns that are kept unasked beside the value column, because their names say that they hold sizes. */
export const MOST_FURTHER_COLUMNS = 3;

/** Other columns of numbers that the page keeps, for a service time to name. */
export const MOST_OTHER_NUMBERS = 4;

/** The different clients, or paths, that are told apart, and the characters that are kept of each. */
export const MOST_NAMES = 100_000;
export const MOST_NAME_LENGTH = 200;

/** What a format sees to recognise a file. */
export const SIGNATURE_BYTES = 4096;

/** Guesses rest on this much of the start of a file: more than the longest row, so that one always fits. */
export const SAMPLE_BYTES = 2 * MOST_ROW_BYTES;
/** Enough to show a grid, a date order or a decimal mark, and quick to read. */
export const SAMPLE_ROWS = 2000;

/** As many as fit in the reading dialog. */
export const PREVIEW_ROWS = 8;

/** Bytes held whole: a zip or Parquet file that is itself packed or piped, a workbook's text, a Parquet column chunk. */
export const MOST_BUFFERED_BYTES = 500e6;

export const MOST_UNPACKED_BYTES = 50e9;
/** Traces pack to a twentieth at best. Past the first bytes, more than this is a bomb or a run of one character. */
export const MOST_RATIO = 200;
export const RATIO_FREE_BYTES = 100e6;
/** What a zstd decoder holds of the bytes before. The zstd command has the same limit. */
export const MOST_WINDOW_BYTES = 128 << 20;
/** Archives inside one another; a workbook counts as one. */
export const MOST_LAYERS = 3;
export const MOST_ENTRIES = 100_000;

/** One record of a capture. */
export const MOST_PACKET_BYTES = 64 << 20;

/** A Parquet row group is decoded whole. */
export const MOST_GROUP_ROWS = 20_000_000;

/** The ids of prompts' blocks that are held, at 8 bytes each. */
export const MOST_BLOCKS = 10_000_000;
