import type { Received } from '../wire/upload.js';

/** The pace that a body is given where the server cannot see it arrive: 8 kB a second. */
const SLOWEST_BYTES_PER_MS = 8;

/**
 * Calls `onProgress` while a body is on its way, until the returned function is called. It asks the
 * server, because `fetch` reports no progress: a streamed body needs HTTP/2 in a browser, and
 * elsewhere shows only how fast the socket's buffers fill.
 */
export function watchUpload(
  ask: () => Promise<Received>,
  { size, interval }: { readonly size: number; readonly interval: number },
  onProgress: () => void,
): () => void {
  const due = Date.now() + size / SLOWEST_BYTES_PER_MS;
  let seen: Received = null;
  let stopped = false;
  const check = async (): Promise<void> => {
    const received = await ask().catch(() => undefined);
    if (stopped) return;
    timer = setTimeout(check, interval);
    if (received === undefined) return;
    // A proxy may hold the body back until it is whole, or have given it to another process.
    if (received === null ? seen === null && Date.now() < due : received !== seen) onProgress();
    seen = received ?? seen;
  };
  let timer = setTimeout(check, interval);
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
