import type { Shape } from '../session/models.js';
import type { Rows } from './rows.js';
import type { Selection } from './selection.js';

/** What the table and the cards are both given. */
export interface ListProps {
  readonly shape: Shape;
  readonly rows: Rows;
  /** The id of the instance that is open beside the list. */
  readonly openId: string | undefined;
  /** It is absent where nothing can be changed. */
  readonly selection: Selection | undefined;
}
