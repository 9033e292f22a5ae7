import type { FieldDescription, Json, JsonObject, TypeDescription } from '@stagekit/core';
import { Fragment, type ReactElement, type ReactNode, use } from 'react';
import { hueAt } from '../session/models.js';
import { Bytes } from './bytes.js';
import { tinted } from './marks.js';
import { LinkTabIndex, RefLink } from './ref-link.js';
import { amount, dateText, durationText, memberText } from './wording.js';

interface Props<Stored = Json | undefined> {
  readonly type: TypeDescription;
  readonly value: Stored;
  /** There is room for more than one line. */
  readonly roomy?: boolean | undefined;
}

const LIMITS = { tight: { items: 3, text: 200 }, roomy: { items: 40, text: 20_000 } };

/** The fields of a nested object, or of the variant that a union holds, after its tag. */
export function fieldsIn(type: TypeDescription, value: JsonObject): readonly FieldDescription[] {
  const { tag, variants = {}, fields = [] } = type;
  if (tag === undefined) return fields;
  const choice: FieldDescription = { name: tag, kind: 'enum', values: Object.keys(variants) };
  return [choice, ...(variants[value[tag] as string] ?? [])];
}

function Text({ type, text }: { type: TypeDescription; text: string }): ReactNode {
  if (type.format === 'password') return '••••••••';
  if (text === '') return <span className="absent">empty</span>;
  if (/^https?:\/\/\S+$/i.test(text) && !text.endsWith('…')) {
    return (
      <a
        className="external"
        href={text}
        tabIndex={use(LinkTabIndex)}
        target="_blank"
        rel="noreferrer"
      >
        {text}
      </a>
    );
  }
  return (
    <bdi>
      {type.format === 'color' && <span className="swatch" style={{ backgroundColor: text }} />}
      {text}
    </bdi>
  );
}

function Items({ type, value, roomy }: Props<Json[]>): ReactElement {
  if (value.length === 0) return <span className="absent">none</span>;
  const { kind, key, item = type, items, target = '' } = type;
  const shown = value.slice(0, LIMITS[roomy ? 'roomy' : 'tight'].items).map((each, at) => {
    const [first, second] = kind === 'map' ? (each as Json[]) : [];
    const content =
      kind === 'refs' ? (
        <RefLink model={target} id={each as string} />
      ) : key ? (
        <span className="chip">
          <Value type={key} value={first} />: <Value type={item} value={second} roomy={roomy} />
        </span>
      ) : (
        <span className={item.kind === 'enum' ? undefined : 'chip'}>
          <Value type={items?.[at] ?? item} value={each} roomy={roomy} />
        </span>
      );
    // Items may repeat, and hold no state.
    return <Fragment key={at}>{content}</Fragment>;
  });
  const rest = value.length - shown.length;
  return (
    <span className="items">
      {shown}
      {rest > 0 && <span className="muted">+{amount(rest)}</span>}
    </span>
  );
}

function Parts({ type, value, roomy }: Props<JsonObject>): ReactElement {
  const present = fieldsIn(type, value).filter(({ name }) => value[name] !== null);
  // In a cell, a first part that is a word speaks for itself.
  const leading = fieldsIn(type, value)
    .slice(0, 1)
    .find(({ kind }) => kind === 'string');
  return (
    <span className="parts">
      {present.map((field) => (
        <span key={field.name}>
          {(roomy || field !== leading) && <span className="muted">{field.name} </span>}
          <Value type={field} value={value[field.name]} roomy={roomy} />
        </span>
      ))}
    </span>
  );
}

/** A stored value, as its type is best read. Text is only ever text. */
export function Value({ type, value, roomy }: Props): ReactNode {
  if (value === null || value === undefined) return <span className="absent">null</span>;
  const longest = LIMITS[roomy ? 'roomy' : 'tight'].text;
  const cut = (text: string): string =>
    text.length > longest ? `${text.slice(0, longest)}…` : text;
  switch (type.kind) {
    case 'string':
      return <Text type={type} text={cut(value as string)} />;
    case 'ref':
      return <RefLink model={type.target ?? ''} id={value as string} />;
    case 'boolean':
      return <span className={value ? 'yes' : 'muted'}>{String(value)}</span>;
    case 'enum':
      return (
        <span
          className="chip member"
          style={tinted(hueAt(type.values?.indexOf(value as string) ?? 0))}
        >
          {memberText(type, value)}
        </span>
      );
    case 'date':
    case 'day':
      return <time dateTime={value as string}>{dateText(value as string)}</time>;
    case 'duration':
      return durationText(value as number);
    case 'bytes':
      return (
        <Bytes
          base64={value as string}
          name={'name' in type ? `${type.name}` : 'bytes'}
          roomy={roomy}
        />
      );
    case 'json':
    case 'custom':
      return <code>{cut(JSON.stringify(value))}</code>;
    case 'object':
    case 'union':
      return <Parts type={type} value={value as JsonObject} roomy={roomy} />;
    default:
      return Array.isArray(value) ? <Items type={type} value={value} roomy={roomy} /> : `${value}`;
  }
}
