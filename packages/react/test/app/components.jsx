import {
  useDraft,
  useInstance,
  useLoad,
  useQuery,
  useSaving,
  useStatus,
  useWatch,
} from '@stagekit/react';
import { memo } from 'react';
import { Task } from './models.js';

const Row = memo(function Row({ task, onRender }) {
  const { title } = useInstance(task);
  onRender(title);
  return <li>{title}</li>;
});

/** Each row has a hook of its own. */
export function List({ onRender }) {
  const tasks = useQuery(Task);
  onRender('list');
  return (
    <ul>
      {tasks.map((task) => (
        <Row key={task.id} task={task} onRender={onRender} />
      ))}
    </ul>
  );
}

const Plain = memo(function Plain({ task, onRender }) {
  onRender?.(task.title);
  return <li>{task.byline};</li>;
});

/** Its rows have no hook. */
export function Filtered({ done, onRender }) {
  const tasks = useQuery(Task, { where: { done }, orderBy: 'title' });
  return tasks.map((task) => <Plain key={task.id} task={task} onRender={onRender} />);
}

export function Owned({ owner }) {
  const tasks = useQuery(Task, { where: (task) => task.owner?.name === owner });
  return tasks.map((task) => task.title).join();
}

function Step({ step }) {
  return <i>{step.text}</i>;
}

function Steps({ steps }) {
  return steps.map((step) => <Step key={step.text} step={step} />);
}

function Owner({ person }) {
  return (
    <p id="owner">
      {person.name} of {person.team?.name} has {person.tasks.map((task) => task.title).join()}
    </p>
  );
}

export function Card({ id }) {
  const task = useInstance(Task, id);
  if (!task) return 'gone';
  return (
    <>
      <button type="button" onClick={() => task.toggle()}>
        {task.done ? 'done' : 'open'}
      </button>
      {task.owner && <Owner person={task.owner} />}
      <p id="method">{task.handOver()}</p>
      <p id="helpers">{task.helpers.map((person) => person.name).join()}</p>
      <p id="steps">
        <Steps steps={task.steps} />
      </p>
      <p id="due">{task.due?.toISOString()}</p>
      <p id="labels">{[...task.labels].join()}</p>
      <p id="notes">
        {[...task.notes].map(([key, note]) => (
          <Step key={key} step={note} />
        ))}
      </p>
    </>
  );
}

export function Watched({ read, onRender }) {
  const value = useWatch(read);
  onRender?.(value);
  return JSON.stringify(value);
}

export function Dirty() {
  const { isDirty, added, updated } = useStatus();
  return `${isDirty} +${added.length} ~${updated.length}`;
}

export function Saved({ saving, onRender }) {
  const result = useSaving(saving);
  onRender?.(result);
  return [result.state, ...result.refused.map(({ error }) => error.code)].join(' ');
}

function rename(task, title) {
  task.title = title;
}

export function DirectInput({ task }) {
  const view = useInstance(task);
  return <input value={view.title} onChange={(event) => rename(view, event.target.value)} />;
}

export function Editor({ task, initial, onRender }) {
  const draft = useDraft(task ?? Task, initial);
  onRender?.(draft);
  return (
    <form>
      <input {...draft.field('title')} />
      <input {...draft.field('hours')} />
      <input {...draft.field('budget')} />
      <input {...draft.field('owner')} />
      <input {...draft.field('done', { type: 'checkbox' })} />
      <input {...draft.field('due', { type: 'date' })} />
      <input {...draft.field('start', { type: 'datetime-local' })} />
      <input {...draft.field('extra')} />
      <output>{[draft.issues.title, draft.issues.hours, draft.error].join('|')}</output>
    </form>
  );
}

export function Loaded({ done = false, limit }) {
  const tasks = useLoad(Task, { where: { done }, orderBy: 'title', limit, include: ['owner'] });
  return tasks.map((task) => <Plain key={task.id} task={task} />);
}

export function LoadedOne({ id }) {
  return useLoad(Task, id, { include: ['owner'] })?.byline ?? 'none';
}
