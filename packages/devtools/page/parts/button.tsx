import type { Icon } from '@primer/octicons-react';
import type { ComponentProps, ReactElement } from 'react';

interface Props extends ComponentProps<'button'> {
  readonly icon?: Icon;
  readonly tone?: 'primary' | 'danger' | 'quiet';
  /** Names a button that shows only its icon. */
  readonly label?: string;
}

export function Button({ icon: Glyph, tone, label, children, ...rest }: Props): ReactElement {
  const look = children === undefined ? `icon-only ${tone ?? 'quiet'}` : (tone ?? '');
  return (
    <button type="button" className={`button ${look}`} aria-label={label} title={label} {...rest}>
      {Glyph && <Glyph size={14} />}
      {children}
    </button>
  );
}
