export interface Session {
  readonly userId: string;
  readonly token: string;
}

/** Who is signed in. The page starts again when that changes, so no stage outlives its user. */
export const session: Session | null = JSON.parse(localStorage.getItem('session') ?? 'null');
addEventListener('storage', ({ key }) => key === 'session' && location.reload());

export async function signIn(email: string, password: string): Promise<void> {
  const body = new URLSearchParams({ email, password });
  const response = await fetch('/sign-in', { method: 'POST', body });
  if (!response.ok) throw new Error(await response.text());
  localStorage.setItem('session', await response.text());
  location.reload();
}

export function signOut(): void {
  localStorage.removeItem('session');
  location.assign('/');
}
