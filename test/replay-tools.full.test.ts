/** Runs exports in the tools that they are for, where those are installed: on files, or against a server on the loopback. */
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { exported, oddPaths, requestTrace } from './replays.ts';
import { range } from './statistics.ts';

const folder = mkdtempSync(join(tmpdir(), 'burstlab-tools-'));
afterAll(() => rmSync(folder, { recursive: true }));

const installed = (program, ...args) => spawnSync(program, args).status === 0;

/** With nothing of the environment but PATH, so that no proxy or setting of the user's takes part. */
const shell = (command) =>
  new Promise((resolve) => {
    const options = { cwd: folder, env: { PATH: process.env.PATH, HOME: folder }, timeout: 120_000 };
    execFile('sh', ['-c', `exec ${command}`], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    ).stdin.end();
  });

/** Saves the export, and returns the command that is printed for it. */
function save(rows, format, file) {
  const { bytes, replay } = exported(requestTrace(rows), format, { count: rows.length });
  writeFileSync(join(folder, file), bytes);
  return replay(file);
}

async function serve(answer) {
  const seen = [];
  const server = createServer((request, response) => {
    const { method, url, headers } = request;
    const entry = { ms: performance.now(), method, url, headers, body: 0 };
    seen.push(entry);
    request.on('data', (chunk) => (entry.body += chunk.length)).on('end', () => answer(response, seen));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { seen, target: `http://127.0.0.1:${server.address().port}` };
}

describe.each([
  [
    'locust',
    'load.py',
    '--version',
    { patient: '--late-ms 60000', oneAtATime: '--most-open 1' },
    /did not keep to its times/,
  ],
  ['k6', 'load.js', 'version', { patient: '-e LATE_MS=60000', oneAtATime: '-e VUS=1' }, /late_starts/],
])('%s', (tool, file, version, flags, complaint) => {
  const missing = !installed(tool, version);
  const run = (rows, target, more = '') =>
    shell(`${save(rows, tool, file).replace('TARGET', target)} ${more}`);

  test('sends each request to the target, and does not wait for answers', async ({ skip }) => {
    skip(missing, `skipped: ${tool} is not installed`);
    const other = await serve((response) => response.end());
    const paths = oddPaths(new URL(other.target).host);
    const rows = [
      [0, 'POST', '/cart', 300],
      ...paths.map(([path]) => [0.1, 'GET', path, 0]),
      [2, 'DELETE', '/last', 7],
    ];
    // Nothing is answered until every request has come, and then with a redirect to the test's other server.
    const waiting = [];
    const { seen, target } = await serve((response, all) => {
      waiting.push(response);
      if (all.length < rows.length) return;
      for (const each of waiting.splice(0)) each.writeHead(302, { location: other.target }).end();
    });
    const started = performance.now();
    const { status, stderr } = await run(rows, target, flags.patient);
    expect(status, stderr).toBe(0);
    expect(other.seen).toEqual([]);
    // A client may write a letter that was percent-encoded as the letter.
    const lines = seen.map(({ method, url, body, headers }) =>
      [method, url.replace('%41', 'A'), body, headers['x-burstlab-bytes'] ?? 0].join(' '),
    );
    expect(lines.toSorted()).toEqual(
      [
        'POST /cart 300 300',
        ...paths.map(([, path]) => `GET ${path.replace('%41', 'A') || '/'} 0 0`),
        'DELETE /last 0 7',
      ].toSorted(),
    );
    // A busy machine can only make it later than the second's lead and its own time.
    expect(seen.find(({ url }) => url === '/last').ms - started).toBeGreaterThan(3000);
  });

  test('fails when it cannot keep up', async ({ skip }) => {
    skip(missing, `skipped: ${tool} is not installed`);
    const { seen, target } = await serve((response) => setTimeout(() => response.end(), 200));
    const { status, stderr } = await run(
      range(3).map(() => [0, 'GET', '/', 0]),
      target,
      flags.oneAtATime,
    );
    expect([status > 0, seen.length, stderr]).toEqual([true, 3, expect.stringMatching(complaint)]);
  });

  test('refuses to start without a target', async ({ skip }) => {
    skip(missing, `skipped: ${tool} is not installed`);
    const { status, stderr } = await shell(
      save([[0, 'GET', '/', 0]], tool, file).replace(/\S+ \S*TARGET/, ''),
    );
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/Name the target/)]);
  });
});

const PACKETS = [
  [0, 64],
  [0.004, 1024],
  [0.004, 1518],
  [1.5, 9000],
].map(([time, bytes]) => [time, 'GET', '/', bytes]);

/** One simulated node sends to itself, and prints the millisecond and the size of each datagram. */
const ns3Program = (printedLines) => `
#include <iostream>
#include <ns3/boolean.h>
#include <ns3/inet-socket-address.h>
#include <ns3/internet-stack-helper.h>
#include <ns3/simulator.h>
#include <ns3/udp-client-server-helper.h>
#include <ns3/udp-socket-factory.h>
#include <ns3/uinteger.h>
using namespace ns3;

void received(Ptr<Socket> socket) {
  while (auto packet = socket->Recv()) std::cout << Simulator::Now().GetMilliSeconds() << " " << packet->GetSize() << "\\n";
}

int main() {
  NodeContainer nodes;
  nodes.Create(1);
  InternetStackHelper().Install(nodes);
  const Address ADDRESS = Ipv4Address::GetLoopback();
  const uint16_t PORT = 9;
  auto sink = Socket::CreateSocket(nodes.Get(0), UdpSocketFactory::GetTypeId());
  sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
  sink->SetRecvCallback(MakeCallback(&received));
  ${printedLines}
  client.Install(nodes);
  Simulator::Stop(Seconds(10));
  Simulator::Run();
  Simulator::Destroy();
}
`;

test('ns-3 plays the file once, a datagram for each arrival, with the printed lines', async ({ skip }) => {
  skip(
    !installed('pkg-config', '--exists', 'ns3-applications') || !installed('g++', '--version'),
    'skipped: ns-3 or g++ is not installed',
  );
  writeFileSync(join(folder, 'play.cc'), ns3Program(save(PACKETS, 'ns3', 'a "trace" é\\1.dat')));
  const libraries = ['applications', 'internet', 'network', 'core'].map((name) => `-lns3-${name}`);
  const built = await shell(`g++ -std=c++20 play.cc -o play ${libraries.join(' ')}`);
  expect(built.status, built.stderr).toBe(0);
  expect((await shell('./play')).stdout).toBe('0 64\n4 1024\n4 1518\n1500 9000\n');
});

test("tcpdump, which shares tcpreplay's reader, finds the times and sizes in the pcap", async ({ skip }) => {
  skip(!installed('tcpdump', '--version'), 'skipped: tcpdump is not installed');
  save(PACKETS, 'pcap', 'packets.pcap');
  const { stdout } = await shell('tcpdump -r - -n -e -v -tt --nano < packets.pcap');
  const frames = Array.from(stdout.matchAll(/^([\d.]+) .*? length (\d+):/gm), ([, time, bytes]) => [
    Number(time),
    Number(bytes),
  ]);
  expect(frames).toEqual(PACKETS.map(([time, , , bytes]) => [time, bytes]));
  expect(stdout).not.toMatch(/bad|truncated/);
});
