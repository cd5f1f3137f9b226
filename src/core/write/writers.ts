import { k6 } from './k6.ts';
import { aiperf, guidellm, vllm } from './llm-traces.ts';
import { locust } from './locust.ts';
import { matlab, python, r } from './matrices.ts';
import { ns3 } from './ns3.ts';
import { pcap } from './pcap.ts';
import { traceCsv } from './trace-csv.ts';
import { values } from './values.ts';
import type { Writer } from './writer.ts';

/** The first is the default. */
export const WRITERS: readonly Writer[] = [
  values,
  traceCsv,
  aiperf,
  vllm,
  guidellm,
  k6,
  locust,
  ns3,
  pcap,
  python,
  matlab,
  r,
];
