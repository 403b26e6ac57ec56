import {
  autoUpdate,
  flip,
  FloatingFocusManager,
  offset,
  type Placement,
  shift,
  useDismiss,
  useFloating,
  useInteractions,
} from '@floating-ui/react';
import { type HTMLAttributes, type ReactNode, useLayoutEffect, useState } from 'react';

const WINDOW_MARGIN = 12;

interface FloatingProps extends HTMLAttributes<HTMLDivElement> {
  readonly anchor: Element;
  /** It takes the first of these at which it fits. */
  readonly placements: readonly Placement[];
  readonly gap?: number;
  /** Called on Escape, and on a press elsewhere. */
  readonly onDismiss: () => void;
  /** The page around it is meant to be used, so a press there leaves it open, and it stays in the window. */
  readonly staysOpen?: boolean;
  /** Focus moves in, and returns to the anchor. If it leaves, that dismisses it too. */
  readonly takesFocus?: boolean;
}

export function Floating({
  anchor,
  placements: [placement, ...fallbackPlacements],
  gap = 4,
  onDismiss,
  staysOpen = false,
  takesFocus = false,
  ...attributes
}: FloatingProps): ReactNode {
  const [floating, setFloating] = useState<HTMLElement | null>(null);
  const { context, floatingStyles, refs } = useFloating({
    open: true,
    onOpenChange: onDismiss,
    elements: { reference: anchor, floating },
    strategy: 'fixed',
    placement,
    middleware: [
      offset(gap),
      flip({ fallbackPlacements, crossAxis: false, padding: WINDOW_MARGIN }),
      shift({ crossAxis: staysOpen, padding: WINDOW_MARGIN }),
    ],
    whileElementsMounted: autoUpdate,
  });
  // `elements` gives only the first place, and the anchor may change.
  useLayoutEffect(() => refs.setPositionReference(anchor), [anchor, refs]);
  const { getFloatingProps } = useInteractions([useDismiss(context, { outsidePress: !staysOpen })]);
  const box = <div ref={setFloating} style={floatingStyles} {...getFloatingProps(attributes)} />;
  return takesFocus ? (
    <FloatingFocusManager context={context} modal={false}>
      {box}
    </FloatingFocusManager>
  ) : (
    box
  );
}
