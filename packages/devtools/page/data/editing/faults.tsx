import type { ReactElement } from 'react';
import type { Fault } from '../../../src/shared/questions.js';
import { usePaged } from '../../parts/paged.js';
import { messageOf } from '../../parts/toasts.js';
import { fieldLabel, sentence } from '../../parts/wording.js';
import type { Shape } from '../../session/models.js';

interface Props {
  readonly shape: Shape;
  readonly faults: readonly Fault[];
  /** The text of a cell that was pasted. */
  textAt?(fault: Fault): string | undefined;
}

const PAGE = 20;

/** Names the cells that were refused, each with the reason. */
export function Faults({ shape, faults, textAt }: Props): ReactElement {
  const [shown, more] = usePaged(faults, PAGE);
  return (
    <>
      <ul className="faults" aria-label="Refused cells">
        {shown.map((fault) => {
          const { row, name, message } = fault;
          const field = shape.fields.find((each) => each.name === fault.field);
          const whose = textAt ? `Row ${row + 1} (${name ?? 'new'})` : name;
          const text = textAt?.(fault);
          return (
            <li key={`${row} ${fault.field} ${message}`}>
              <strong>
                {[whose, field ? fieldLabel(field) : fault.field].filter(Boolean).join(' › ')}
              </strong>
              {text && field?.format !== 'password' && <code>{text}</code>}
              <p className="issue">{sentence(messageOf(message))}</p>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}
