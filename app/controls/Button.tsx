import type { ComponentProps, ReactNode } from 'react';

const CLASSES = { plain: 'button', primary: 'button primary', quiet: 'button quiet', link: 'link-button' };

export function Button({
  look = 'plain',
  ...props
}: ComponentProps<'button'> & { look?: keyof typeof CLASSES }): ReactNode {
  return <button type="button" className={CLASSES[look]} {...props} />;
}
