import { altered } from '../support/altered.js';
import { dice } from './workload.js';

/** Fails one commit in fifteen: before it is stored, or after, or while it is still on its way. */
export function unreliable(backRepo, seed) {
  const roll = dice(seed);
  return altered(backRepo, {
    ordersWrites: false,
    async commit(request) {
      const fate = roll(45);
      if (fate > 2) return backRepo.commit(request);
      if (fate === 1) await backRepo.commit(request);
      if (fate === 2) void backRepo.commit(request).catch(() => {});
      throw new Error('The connection was reset.');
    },
  });
}
