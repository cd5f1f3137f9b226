/** The memory that a page keeps: its own JavaScript heap, its workers', and the Blobs that any of them holds. */

/** Gives the function that sends a DevTools command to a worker, by way of its page's session. */
function senderTo(session, sessionId) {
  let sent = 0;
  return (method, params = {}) =>
    new Promise((resolve, reject) => {
      const id = ++sent;
      const hear = (event) => {
        const answer = JSON.parse(event.message);
        if (event.sessionId !== sessionId || answer.id !== id) return;
        session.off('Target.receivedMessageFromTarget', hear);
        if (answer.error) reject(new Error(answer.error.message));
        else resolve(answer.result);
      };
      session.on('Target.receivedMessageFromTarget', hear);
      const message = JSON.stringify({ id, method, params });
      session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    });
}

/** Runs in a thread, on the objects that inherit from Blob. File's prototype is one of them, and has no size. */
function bytesOfBlobs() {
  return this.reduce((bytes, blob) => bytes + (blob === File.prototype ? 0 : blob.size), 0);
}

/** The MB in one thread's heap, with its typed arrays, and in the Blobs that it can still reach. */
async function keptBy(send) {
  const objectGroup = 'blobs';
  await send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize = 0 } = await send('Runtime.getHeapUsage');
  const prototype = await send('Runtime.evaluate', { expression: 'Blob.prototype', objectGroup });
  const { objects } = await send('Runtime.queryObjects', {
    prototypeObjectId: prototype.result.objectId,
    objectGroup,
  });
  const { result, exceptionDetails } = await send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: String(bytesOfBlobs),
  });
  if (exceptionDetails) throw new Error(`The Blobs could not be counted: ${result.description}`);
  await send('Runtime.releaseObjectGroup', { objectGroup });
  return { heap: (usedSize + backingStorageSize) / 1e6, blobs: result.value / 1e6 };
}

/** In MB, after a collection in every thread. A Blob that two threads hold is counted twice. */
export async function keptMemory(page) {
  const session = await page.context().newCDPSession(page);
  const workers = [];
  session.on('Target.attachedToTarget', ({ sessionId }) => workers.push(senderTo(session, sessionId)));
  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  if (workers.length !== page.workers().length)
    throw new Error(
      `Only ${workers.length} of the page's ${page.workers().length} workers could be reached.`,
    );
  const ofWorkers = await Promise.all(workers.map(keptBy));
  const own = await keptBy((method, params) => session.send(method, params));
  const { nodes } = await session.send('Memory.getDOMCounters');
  await session.detach();
  return {
    page: own.heap,
    workers: ofWorkers.map(({ heap }) => heap),
    blobs: ofWorkers.reduce((all, { blobs }) => all + blobs, own.blobs),
    nodes,
  };
}
