import { TrashIcon } from '@primer/octicons-react';
import type { FormEvent, ReactNode } from 'react';
import { useDraft, useStage } from 'stagekit/react';
import { Comment, type Issue, type User } from '../models.js';
import { Avatar } from './badges.js';

const timeFormat = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short' });

export function Comments({ issue, me }: { issue: Issue; me: User }): ReactNode {
  const stage = useStage();
  const draft = useDraft(Comment, { issue: issue.id });

  function submit(event: FormEvent): void {
    event.preventDefault();
    draft.save();
  }

  return (
    <section>
      <h2>Comments</h2>
      {issue.comments.map((comment) => {
        const author = comment.author ?? me;
        return (
          <article key={comment.id}>
            <header className="row">
              <Avatar user={author} /> <b>{author.name}</b>
              <time>{timeFormat.format(comment.createdAt)}</time>
              {author.id === me.id && (
                <button
                  type="button"
                  className="icon"
                  aria-label="Delete comment"
                  onClick={() => stage.remove(comment)}
                >
                  <TrashIcon />
                </button>
              )}
            </header>
            <p>{comment.body}</p>
          </article>
        );
      })}
      <form onSubmit={submit}>
        <textarea
          {...draft.field('body')}
          aria-label="New comment"
          placeholder="Write a comment…"
        />
        {draft.refusal && <p role="alert">{draft.issues.body}</p>}
        <footer>
          <button type="submit" className="primary">
            Comment
          </button>
        </footer>
      </form>
    </section>
  );
}
