import { XIcon } from '@primer/octicons-react';
import { type ReactNode, useEffect, useState } from 'react';

let show: ((message: string) => void) | undefined;

/** Tells the user of something that went wrong in the background. */
export function notify(message: string): void {
  show?.(message);
}

export function Notice(): ReactNode {
  const [message, setMessage] = useState('');
  useEffect(() => {
    show = setMessage;
  }, []);
  if (!message) return null;
  return (
    <p className="notice" role="alert">
      {message}
      <button type="button" className="icon" aria-label="Dismiss" onClick={() => setMessage('')}>
        <XIcon />
      </button>
    </p>
  );
}
