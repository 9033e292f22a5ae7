export interface Session {
  readonly userId: string;
  readonly token: string;
}

/**
 * Who is signed in, which is known without the network. The page starts again when that changes, so
 * no stage outlives its user.
 */
export const session: Session | null = JSON.parse(localStorage.getItem('session') ?? 'null');
addEventListener('storage', ({ key }) => key === 'session' && location.reload());

/** Each user has a copy of their own, so nobody sees or sends another's edits. */
export const databaseOf = ({ userId }: Session): string => `tracker-${userId}`;

export async function signIn(email: string, password: string): Promise<void> {
  const body = new URLSearchParams({ email, password });
  const response = await fetch('/sign-in', { method: 'POST', body }).catch(() => null);
  if (!response) throw new Error('Signing in needs a connection. Try again when you are online.');
  if (!response.ok) throw new Error(await response.text());
  localStorage.setItem('session', await response.text());
  location.reload();
}

/** It leaves the user's copy, whose unsent edits are sent when they next sign in. */
export function signOut(): void {
  localStorage.removeItem('session');
  location.assign('/');
}
