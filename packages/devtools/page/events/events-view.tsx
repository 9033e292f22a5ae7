import { ArrowRightIcon, PauseIcon, PlayIcon, PulseIcon } from '@primer/octicons-react';
import { memo, type ReactElement, useEffect, useId, useState } from 'react';
import { EVENT_NAMES, MOST_EVENTS, type Subscription } from '../../src/shared/listen.js';
import { Button } from '../parts/button.js';
import { Empty, Problem } from '../parts/empty.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { RefLink } from '../parts/ref-link.js';
import { counted } from '../parts/wording.js';
import type { Entry } from '../session/event-log.js';
import { adjust, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';

const TYPING_MS = 250;
const TONES: Readonly<Record<string, string>> = { add: 'added', remove: 'removed' };
const clock = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

const Line = memo(({ entry }: { readonly entry: Entry }): ReactElement => {
  const { time, event, model, id, path, oldValue, newValue, origin, source } = entry;
  const { attached } = useSession();
  return (
    <tr>
      <td className="muted">{clock.format(time)}</td>
      <td>
        <span className={`event ${TONES[event] ?? 'updated'}`}>{event}</span>
      </td>
      <td>
        <RefLink model={model} id={id} />
      </td>
      <td>
        <code>{path ? `${model}.${path}` : model}</code>
      </td>
      <td>
        <div className="transition">
          {oldValue !== undefined && <del title={oldValue}>{oldValue}</del>}
          {oldValue !== undefined && newValue !== undefined && (
            <ArrowRightIcon size={12} className="kind-icon" />
          )}
          {newValue !== undefined && <ins title={newValue}>{newValue}</ins>}
        </div>
      </td>
      <td className="muted">{attached ? `${source}, ${origin}` : origin}</td>
    </tr>
  );
});

/** The subscription that the URL names, and why the stage refuses it if it does. */
function useSubscription(): [Subscription, unknown] {
  const { log } = useSession();
  const { query } = usePlace();
  const event = query.get('event') ?? log.subscription.event;
  const selector = query.get('selector') ?? log.subscription.selector;
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    const timer = setTimeout(() => {
      try {
        log.follow({ event, selector });
        setError(undefined);
      } catch (failure) {
        setError(failure);
      }
    }, TYPING_MS);
    return () => clearTimeout(timer);
  }, [log, event, selector]);
  return [{ event, selector }, error];
}

export default function EventsView(): ReactElement {
  const { log, shapes } = useSession();
  const entries = useStore(log.entries);
  const paused = useStore(log.paused);
  const [{ event, selector }, error] = useSubscription();
  const listId = useId();
  const suggestions = [...shapes.values()].flatMap(({ name, fields }) => [
    name,
    ...fields.map((field) => `${name}.${field.name}`),
  ]);
  const note =
    (entries.length === MOST_EVENTS ? 'The last ' : '') + counted(entries.length, 'event');
  return (
    <>
      <ViewHeader title="Events" mark={<PulseIcon />} note={note}>
        <Button icon={paused ? PlayIcon : PauseIcon} onClick={() => log.paused.set(!paused)}>
          {paused ? 'Resume' : 'Pause'}
        </Button>
        <Button onClick={() => log.entries.set([])}>Clear</Button>
      </ViewHeader>
      <div className="toolbar listener">
        <code>stage.on(</code>
        <select
          aria-label="Event"
          value={event}
          onChange={({ target }) => adjust({ event: target.value, selector })}
        >
          {EVENT_NAMES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <code>,</code>
        <input
          aria-label="Selector"
          aria-invalid={error !== undefined}
          placeholder={`Everything. Try ${suggestions[1] ?? '*'}, or a /RegExp/`}
          list={listId}
          spellCheck={false}
          value={selector}
          onChange={({ target }) => adjust({ event, selector: target.value })}
        />
        <code>, listener)</code>
        <datalist id={listId}>
          {suggestions.map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      </div>
      {error !== undefined && <Problem error={error} />}
      {entries.length === 0 ? (
        <Empty
          icon={PulseIcon}
          title={paused ? 'Paused' : 'Listening'}
          text="Edit something, here or anywhere else. The log goes on while you are in other views."
        />
      ) : (
        <Scroller label="Event log">
          <table className="events">
            <thead>
              <tr>
                {['Time', 'Event', 'Instance', 'Path', 'Value', 'Origin'].map((name) => (
                  <th key={name}>{name}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {entries.map((entry) => (
                <Line key={entry.key} entry={entry} />
              ))}
            </tbody>
          </table>
        </Scroller>
      )}
    </>
  );
}
