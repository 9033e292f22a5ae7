import type { Shape } from '../session/models.js';
import type { Rows } from './rows.js';

/** What the table and the cards are both given. */
export interface ListProps {
  readonly shape: Shape;
  readonly rows: Rows;
  /** Changes when other rows are asked for, and not when they are edited. */
  readonly asked: string;
  /** The id of the instance that is open beside the list. */
  readonly openId: string | undefined;
  /** The ids that are ticked. It is absent where nothing can be deleted. */
  readonly selected: ReadonlySet<string> | undefined;
  onSelect(ids: readonly string[], isSelected: boolean): void;
}
