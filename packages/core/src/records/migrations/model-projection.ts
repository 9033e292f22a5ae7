import { type Issue, ValidationError } from '../../schema/errors.js';
import type { FieldDescription, ModelDescription } from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { issuesUnder } from '../../schema/fields/refusal.js';
import { type Json, own } from '../../schema/json.js';
import { FIRST_VALUE, ID, ORDER } from '../../schema/model-info.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { InstanceRecord } from '../change-set.js';
import type { Row } from '../row.js';
import { describedField } from './described-fields.js';
import { initialValue, projectValue, type ValueProjection } from './value-projection.js';

/** A stored field. It has a `projection` if the build knows it. */
interface Column {
  readonly type: FieldDescription;
  readonly slot: number;
  readonly field: AnyField | undefined;
  readonly projection: ValueProjection | undefined;
}

/** Carries the instances of one model between its stored fields and a build's own. */
export class ModelProjection {
  /** The fields that the build knows, in its order. */
  readonly known = new Map<string, Column & { readonly projection: ValueProjection }>();
  readonly #columns: readonly Column[];
  readonly #stampsUpdates: boolean;

  /** `known` is left out for a model that the build lacks. */
  constructor(
    stored: ModelDescription,
    known: ModelDescription | undefined,
    modelClass: ModelClass | undefined,
  ) {
    this.#columns = stored.fields.map((type, at) => {
      const field = modelClass?.fields[type.name] as AnyField | undefined;
      const same = known?.fields.find(({ name }) => name === type.name);
      const projection = same && projectValue(type, same, field);
      return { type, slot: FIRST_VALUE + at, field, projection };
    });
    for (const { name } of known?.fields ?? []) {
      const column = this.#columns.find(({ type }) => type.name === name);
      if (column?.projection) this.known.set(name, { ...column, projection: column.projection });
    }
    this.#stampsUpdates = stored.timestamps === true;
  }

  rowDown(row: Row): Row {
    const projected: Row = [row[ID], row[ORDER]];
    for (const { slot, projection } of this.known.values())
      projected.push(projection.down(row[slot] as Json));
    return projected;
  }

  recordDown(record: InstanceRecord): InstanceRecord {
    const values: Record<string, Json> = {};
    for (const [name, { projection }] of this.known) {
      const value = own(record.values, name);
      if (value !== undefined) values[name] = projection.down(value);
    }
    return { ...record, values };
  }

  /** `given` has the build's values that are new, and `before` is the stored instance, if any. */
  recordUp(given: InstanceRecord, before: InstanceRecord | undefined, now: Date): InstanceRecord {
    const values: Record<string, Json> = {};
    for (const { type, field, projection } of this.#columns) {
      const value = own(given.values, type.name);
      const earlier = before?.values[type.name];
      if (projection && value !== undefined) values[type.name] = projection.up(value, earlier, now);
      else if (earlier !== undefined) values[type.name] = earlier;
      else if (this.#isStamp(type.name)) values[type.name] = now.toISOString();
      else values[type.name] = initialValue(type, field, now);
    }
    return { ...given, values };
  }

  /** Sets `updatedAt` where the writer has not, and refuses new values that break a stored rule. */
  finish(after: InstanceRecord, before: InstanceRecord | undefined, now: Date): InstanceRecord {
    const issues: Issue[] = [];
    for (const { type } of this.#columns) {
      const value = after.values[type.name];
      if (before && value === before.values[type.name]) continue;
      try {
        describedField(type).restore(value);
      } catch (error) {
        issues.push(...issuesUnder(type.name, error));
      }
    }
    if (issues.length > 0) throw new ValidationError(after, issues);
    if (!this.#stampsUpdates || before?.values.updatedAt !== after.values.updatedAt) return after;
    return { ...after, values: { ...after.values, updatedAt: now.toISOString() } };
  }

  #isStamp(name: string): boolean {
    return this.#stampsUpdates && (name === 'createdAt' || name === 'updatedAt');
  }
}
