import { PlusIcon, XIcon } from '@primer/octicons-react';
import type { FieldKind, JsonObject, TypeDescription } from '@stagekit/core';
import { type ComponentType, type ReactElement, useState } from 'react';
import { Button } from '../parts/button.js';
import { RefLink } from '../parts/ref-link.js';
import { fieldsIn } from '../parts/value.js';
import { fieldLabel } from '../parts/wording.js';
import { blankFields, blankOf, startOf } from './blank.js';
import { BytesEditor } from './bytes-editor.js';
import { DateEditor } from './date-editor.js';
import type { EditorProps } from './editor-props.js';
import { ListEditor } from './list-editor.js';
import { RefPicker } from './ref-picker.js';
import { ChoiceEditor, JsonEditor, SwitchEditor, TextEditor } from './scalar-editors.js';

function ObjectEditor({ type, value, label, onChange }: EditorProps): ReactElement {
  const parts = value as JsonObject;
  // What was typed in a variant of a union is there again when that variant is.
  const [variants] = useState(() => new Map<unknown, JsonObject>());
  const withPart = (name: string, part: unknown): object => {
    if (name !== type.tag) return { ...parts, [name]: part };
    variants.set(parts[name], parts);
    return (
      variants.get(part) ?? { [name]: part, ...blankFields(type.variants?.[part as string] ?? []) }
    );
  };
  return (
    <div className="nested">
      {fieldsIn(type, parts).map((field) => (
        <div key={field.name} className="part">
          <span title={field.meta?.help}>{fieldLabel(field)}</span>
          <Editor
            type={field}
            value={parts[field.name] ?? null}
            label={`${label} ${fieldLabel(field)}`}
            onChange={(part, progress) => onChange(withPart(field.name, part), progress)}
          />
        </div>
      ))}
    </div>
  );
}

/** The editor of one item of a list or tuple. */
function ItemEditor(props: EditorProps & { readonly at: number }): ReactElement {
  const { type, label, at, onChange } = props;
  const items = props.value as readonly unknown[];
  return (
    <Editor
      type={type}
      value={items[at]}
      label={`${label} ${at + 1}`}
      onChange={(item, progress) => onChange(items.with(at, item), progress)}
    />
  );
}

function TupleEditor(props: EditorProps): ReactElement {
  return (
    <div className="tuple">
      {props.type.items?.map((type, at) => (
        // A tuple's items are known by their place.
        <ItemEditor key={at} {...props} type={type} at={at} />
      ))}
    </div>
  );
}

/** An array or a set, or a map as its list of pairs. */
function CollectionEditor(props: EditorProps): ReactElement {
  const { type, value, label, onChange } = props;
  const item = type.item as TypeDescription;
  const each: TypeDescription = type.key ? { kind: 'tuple', items: [type.key, item] } : item;
  return (
    <ListEditor {...props} renderItem={(_, at) => <ItemEditor {...props} type={each} at={at} />}>
      <Button
        tone="quiet"
        icon={PlusIcon}
        aria-label={`Add to ${label}`}
        onClick={() => onChange([...(value as unknown[]), startOf(each)])}
      >
        Add
      </Button>
    </ListEditor>
  );
}

function RefsEditor(props: EditorProps): ReactElement {
  const { type, value, label, onChange } = props;
  const model = type.target as string;
  return (
    <ListEditor {...props} renderItem={(id) => <RefLink model={model} id={id as string} />}>
      <RefPicker
        {...props}
        value={null}
        label={`Add to ${label}`}
        placeholder={`Add ${model}…`}
        onChange={(id) => onChange([...(value as string[]), id], 'done')}
      />
    </ListEditor>
  );
}

type Editors = Partial<Record<FieldKind, ComponentType<EditorProps>>>;

const SINGLE: Editors = {
  date: DateEditor,
  day: DateEditor,
  enum: ChoiceEditor,
  bytes: BytesEditor,
  json: JsonEditor,
  custom: JsonEditor,
  ref: RefPicker,
};

const CONTAINERS: Editors = {
  object: ObjectEditor,
  union: ObjectEditor,
  tuple: TupleEditor,
  array: CollectionEditor,
  set: CollectionEditor,
  map: CollectionEditor,
  refs: RefsEditor,
};

/** The right control for a value of any type. */
export function Editor(props: EditorProps): ReactElement {
  const { type, value, label, onChange } = props;
  const Container = CONTAINERS[type.kind];
  if (!Container) {
    const Flag = type.optional ? ChoiceEditor : SwitchEditor;
    const Single = type.kind === 'boolean' ? Flag : (SINGLE[type.kind] ?? TextEditor);
    return <Single {...props} />;
  }
  if (value === null) {
    return (
      <Button icon={PlusIcon} aria-label={`Set ${label}`} onClick={() => onChange(blankOf(type))}>
        Set
      </Button>
    );
  }
  return (
    <div className="control container">
      <Container {...props} />
      {type.optional && (
        <Button icon={XIcon} label={`Clear ${label}`} onClick={() => onChange(null, 'done')} />
      )}
    </div>
  );
}
