/** The work of a leader, which is to end when `term` is aborted. */
type Lead = (term: AbortSignal) => Promise<void>;

const ASK_EVERY_MS = 1000;

/** Has one of the tabs that stand under a name lead at a time. A tab stands until `signal` is aborted. */
export function elect(name: string, signal: AbortSignal, lead: Lead): void {
  const locks: LockManager | undefined = globalThis.navigator?.locks;
  const otherwise = (): void => {
    if (!signal.aborted) electByAsking(name, signal, lead);
  };
  if (locks)
    locks.request(name, { signal }, async () => signal.aborted || lead(signal)).catch(otherwise);
  else otherwise();
}

/**
 * Pages that are not served securely have no Web Locks. There a tab asks who leads, and leads if nobody
 * has answered by its next turn. Of two leaders, the one with the higher number steps down. The leader
 * needs no timer, which a browser would slow down in the background.
 */
function electByAsking(name: string, signal: AbortSignal, lead: Lead): void {
  const channel = new BroadcastChannel(`${name} leader`);
  const own = Math.random();
  let term: AbortController | undefined;
  let isAnswered = true;
  const turn = (): void => {
    if (term) return;
    if (!isAnswered) {
      term = new AbortController();
      void lead(term.signal);
    }
    isAnswered = false;
    channel.postMessage(term ? own : 'who');
  };
  channel.onmessage = ({ data }: MessageEvent<number | 'who'>) => {
    if (data !== 'who') isAnswered = true;
    if (data === 'who' || data > own) {
      if (term) channel.postMessage(own);
      return;
    }
    term?.abort();
    term = undefined;
  };
  // Tabs that start together take their turns apart.
  const timer = setInterval(turn, ASK_EVERY_MS * (0.5 + own));
  turn();
  signal.addEventListener('abort', () => {
    clearInterval(timer);
    term?.abort();
    channel.close();
  });
}
