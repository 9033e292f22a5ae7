// One of several writers: `postgres-writer.ts <library> <url> <number>`. It edits its own instance.
import { once } from 'node:events';
import { withLibrary } from './store.js';
import { idAt } from './workload.js';

const [path = '', url = '', number] = process.argv.slice(2);
const index = Number(number);
process.on('disconnect', () => process.exit());

await withLibrary(path, async ({ openSaver }) => {
  const saver = await openSaver(url);
  let made = 0;
  // Each message is how many milliseconds to commit for, and each answer the commits so far.
  for (;;) {
    process.send?.(made);
    const [ms] = await once(process, 'message');
    for (const end = performance.now() + ms; performance.now() < end; ) {
      await saver.update([[idAt(index), index + ++made]]);
    }
  }
})();
