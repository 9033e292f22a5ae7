/** The key under which a store's readers hear that what is known has changed. */
export const COVERAGE = 'coverage';
