import { once } from 'node:events';
import { realpath } from 'node:fs/promises';
import { createServer, STATUS_CODES, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { localAddress, LOOPBACK } from '../../api/link.ts';
import { InputError } from '../../core/base/input-error.ts';
import { concerning, isSystemError } from '../system-error.ts';
import { tell } from '../terminal.ts';
import { siteFile, type SiteFile } from './site-file.ts';

/** Any other name is another site's, pointed at this machine (DNS rebinding). A tunnel may change the port. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

type Reply = SiteFile & { status: number };

/** Serves a folder on loopback until the process ends, and gives its address. */
export async function serveSite(folder: string, port: number): Promise<string> {
  const root = await concerning(folder, () => findRoot(folder));
  const server = createServer((request, response) => {
    void answer(root, request).then(({ status, type, body }) => {
      response.writeHead(status, {
        'Content-Type': type,
        'Content-Length': body.length,
        // Assets have a hash in their name, and every worker loads them again.
        'Cache-Control':
          status === 200 && request.url?.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
        'X-Content-Type-Options': 'nosniff',
        Allow: 'GET, HEAD',
      });
      // Node leaves the body out of a reply to HEAD.
      response.end(body);
    });
  });
  await concerning(`port ${port}`, async () => {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      if (!isSystemError(error, 'EADDRINUSE')) throw error;
      throw new InputError(
        `It is already in use. If that is Burstlab, open ${localAddress(port)}; otherwise choose another with --port.`,
      );
    }
  });
  return localAddress((server.address() as AddressInfo).port);
}

async function findRoot(folder: string): Promise<string> {
  try {
    const root = await realpath(folder);
    if (await siteFile(root, '/')) return root;
  } catch (error) {
    if (!isSystemError(error, 'ENOENT')) throw error;
  }
  throw new InputError('The page has not been built. Run "npm run build".');
}

async function answer(root: string, { method, url = '', headers }: IncomingMessage): Promise<Reply> {
  if (!OWN_HOST.test(headers.host ?? '')) return refusal(403);
  if (method !== 'GET' && method !== 'HEAD') return refusal(405);
  const path = decodePath(url);
  if (path === null) return refusal(400);
  try {
    const file = await siteFile(root, path);
    return file ? { status: 200, ...file } : refusal(404);
  } catch (error) {
    tell(`warning: ${path} could not be served: ${String(error)}`);
    return refusal(500);
  }
}

function decodePath(url: string): string | null {
  try {
    const path = decodeURIComponent(url.split('?')[0]);
    return path.startsWith('/') && !path.includes('\0') ? path : null;
  } catch {
    return null;
  }
}

function refusal(status: number): Reply {
  return { status, type: 'text/plain; charset=utf-8', body: Buffer.from(`${STATUS_CODES[status]}\n`) };
}
