import { type FormEvent, type ReactNode, useState } from 'react';
import { SAMPLE_ACCOUNTS, SAMPLE_PASSWORD } from '../sample-accounts.js';
import { Avatar, Logo } from './badges.js';
import { signIn } from './session.js';

export function SignIn(): ReactNode {
  const [problem, setProblem] = useState('');
  const attempt = (email: string, password: string) =>
    signIn(email, password).catch((error: Error) => setProblem(error.message));

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    void attempt(String(form.get('email')), String(form.get('password')));
  }

  return (
    <main className="sign-in">
      <Logo />
      <h1>Sign in to your teams</h1>
      <form onSubmit={submit}>
        <label>
          Email <input name="email" type="email" autoComplete="username" required />
        </label>
        <label>
          Password{' '}
          <input name="password" type="password" autoComplete="current-password" required />
        </label>
        {problem && <p role="alert">{problem}</p>}
        <button type="submit" className="primary">
          Sign in
        </button>
      </form>
      <h2>Or try a sample account. Their password is “{SAMPLE_PASSWORD}”.</h2>
      {SAMPLE_ACCOUNTS.map((account) => (
        <button
          key={account.id}
          type="button"
          className="row"
          onClick={() => attempt(account.email, SAMPLE_PASSWORD)}
        >
          <Avatar user={account} /> {account.name} <small>{account.role}</small>
        </button>
      ))}
    </main>
  );
}
