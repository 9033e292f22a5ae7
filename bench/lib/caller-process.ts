// The program of `callersApart`: `caller-process.ts <group as JSON>`. Each message is how many
// milliseconds to call for, and its answer the latencies. The first answer says that it is ready.
import { callersHere } from './callers.js';

process.on('disconnect', () => process.exit());
const callers = await callersHere(JSON.parse(process.argv[2] ?? ''));
process.on('message', async (ms: number) => process.send?.(await callers(ms)));
process.send?.([]);
