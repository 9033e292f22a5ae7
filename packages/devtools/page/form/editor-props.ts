import type { TypeDescription } from '@stagekit/core';

/** What every editor is given. A value is in stored form, or is what has been typed so far. */
export interface EditorProps {
  readonly type: TypeDescription;
  readonly value: unknown;
  readonly label: string;
  /** The id of the text that explains the control, or says what is wrong with it. */
  readonly describedBy?: string | undefined;
  readonly invalid?: boolean | undefined;
  /** `'done'` marks a whole edit, such as a tick. Typing is done only when the field is left. */
  onChange(value: unknown, progress?: 'done'): void;
}

/** The attributes that name a control and tie it to its message. */
export function ariaOf({ label, describedBy, invalid }: EditorProps) {
  return { 'aria-label': label, 'aria-describedby': describedBy, 'aria-invalid': invalid };
}
