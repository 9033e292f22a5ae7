import { Store } from '../session/store.js';

/** The files that were last dropped on the page, or chosen. */
export const upload = new Store<readonly File[]>([]);
