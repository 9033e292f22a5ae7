// Made-up people, whom the sign-in page offers. Delete this file before real ones use the tracker.
export const SAMPLE_PASSWORD = 'sample';

export const SAMPLE_ACCOUNTS = [
  { id: 'ada', name: 'Ada Sample', email: 'ada@example.com', hue: 285, role: 'Owns Website' },
  { id: 'ben', name: 'Ben Sample', email: 'ben@example.com', hue: 165, role: 'Owns Mobile app' },
  { id: 'cleo', name: 'Cleo Sample', email: 'cleo@example.com', hue: 45, role: 'On both teams' },
  { id: 'dev', name: 'Dev Sample', email: 'dev@example.com', hue: 235, role: 'On no team yet' },
] as const;
