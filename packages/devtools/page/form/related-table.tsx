import type { FieldDescription, Instance } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { useRowState } from '../data/row-state.js';
import { Scroller } from '../parts/frame.js';
import { nameOf } from '../parts/ref-link.js';
import { Value } from '../parts/value.js';
import { fieldLabel, isNumeric } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { here, opening } from '../session/place.js';

interface Props {
  readonly shape: Shape;
  /** The field by which the rows are related. It goes without saying, so it has no column. */
  readonly through: FieldDescription;
  /** A row that is still being loaded is `undefined`. */
  readonly rows: readonly (Instance | undefined)[];
}

const alignmentOf = (field: FieldDescription): string | undefined =>
  isNumeric(field) ? 'number' : undefined;

function Row(props: { shape: Shape; fields: FieldDescription[]; row: Instance }): ReactElement {
  const { shape, fields, row } = props;
  const { values, state } = useRowState(row);
  return (
    <tr data-state={state}>
      <th scope="row">
        <Link href={here(opening(shape.name, row.id))} dir="auto">
          {shape.label ? nameOf(row) : row.id}
        </Link>
      </th>
      {fields.map((field) => (
        <td key={field.name} className={alignmentOf(field)}>
          <Value type={field} value={values[field.name]} />
        </td>
      ))}
    </tr>
  );
}

/** One page of related rows. Each is led by its label, which opens it. */
export function RelatedTable({ shape, through, rows }: Props): ReactElement {
  const lead = shape.fields.find(({ name }) => name === shape.label);
  const fields = shape.fields.filter((field) => field !== lead && field !== through);
  return (
    <Scroller label={`${shape.name} by ${through.name}`}>
      <table>
        <thead>
          <tr>
            <th scope="col">{lead ? fieldLabel(lead) : 'id'}</th>
            {fields.map((field) => (
              <th key={field.name} scope="col" className={alignmentOf(field)}>
                {fieldLabel(field)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) =>
            row ? (
              <Row key={row.id} {...{ shape, fields, row }} />
            ) : (
              <tr key={`place ${at}`}>
                <td colSpan={fields.length + 1} />
              </tr>
            ),
          )}
        </tbody>
      </table>
    </Scroller>
  );
}
