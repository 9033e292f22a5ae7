import {
  CalendarIcon,
  CheckboxIcon,
  CodeIcon,
  FileBinaryIcon,
  HashIcon,
  type Icon,
  LinkIcon,
  ListUnorderedIcon,
  SingleSelectIcon,
  StopwatchIcon,
  TypographyIcon,
} from '@primer/octicons-react';
import type { FieldKind, TypeDescription } from '@stagekit/core';
import type { CSSProperties, ReactElement } from 'react';
import { useShape } from '../session/session.js';
import { isNumeric } from './wording.js';

const ICONS: Partial<Record<FieldKind, Icon>> = {
  string: TypographyIcon,
  boolean: CheckboxIcon,
  date: CalendarIcon,
  day: CalendarIcon,
  duration: StopwatchIcon,
  bytes: FileBinaryIcon,
  enum: SingleSelectIcon,
  array: ListUnorderedIcon,
  set: ListUnorderedIcon,
  ref: LinkIcon,
  refs: LinkIcon,
};

/** The style that gives an element a hue, from which each theme makes its own colours. */
export function tinted(hue: number): CSSProperties {
  return { '--hue': hue } as CSSProperties;
}

export function KindIcon({ type }: { readonly type: TypeDescription }): ReactElement {
  const Glyph = ICONS[type.kind] ?? (isNumeric(type) ? HashIcon : CodeIcon);
  return <Glyph size={12} className="kind-icon" />;
}

export function ModelMark({ model }: { readonly model: string }): ReactElement {
  return <span className="model-mark" style={tinted(useShape(model).hue)} />;
}
