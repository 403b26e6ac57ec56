// A browser drops the focus on the page's body when the element that has it is removed or disabled. A user of the
// keyboard or of a screen reader then loses their place. This hands the focus on, for every control at once.

const DIALOGS = 'dialog, [role="dialog"]';

interface Place {
  readonly element: Element;
  /** Just before the element. The browser keeps a range in its place when the nodes around it go. */
  readonly gap: Range;
  readonly dialog: Element | null;
}

function placeOf(element: Element): Place {
  const gap = new Range();
  gap.setStartBefore(element);
  gap.collapse(true);
  return { element, gap, dialog: element.closest(DIALOGS) };
}

function canTakeFocus(node: Node): node is HTMLElement | SVGElement {
  return (
    node instanceof Element && !node.matches(':disabled, footer') && node.getBoundingClientRect().height > 0
  );
}

/** What now follows the gap, or else what comes before it, or else the same for what holds it. */
function nearestTo({ startContainer: parent, startOffset }: Range): HTMLElement | SVGElement | undefined {
  const siblings = [...parent.childNodes];
  const nearest = siblings.slice(startOffset).find(canTakeFocus) ?? siblings.findLast(canTakeFocus);
  return nearest ?? (parent === document.body ? undefined : nearestTo(placeOf(parent as Element).gap));
}

function focusAt({ element, gap }: Place): void {
  const target = canTakeFocus(element) ? element : nearestTo(gap);
  target?.focus({ preventScroll: true });
  if (!target || target.contains(document.activeElement)) return;
  // It is no control. It holds the focus for now, and Tab goes on from there.
  target.tabIndex = -1;
  target.addEventListener('blur', () => target.removeAttribute('tabindex'), { once: true });
  target.focus({ preventScroll: true });
}

/** Focus that is lost goes to what took the element's place, and after a dialog back to where it was before. */
export function keepFocus(): void {
  let focused: Place | undefined;
  let beforeDialog: Place | undefined;

  const recover = (): void => {
    const active = document.activeElement;
    if (!focused || (active !== document.body && active !== focused.element)) return;
    if (canTakeFocus(focused.element)) {
      // The user has pressed on nothing, and means the focus to go.
      if (active === document.body) focused = undefined;
    } else if (focused.dialog && !canTakeFocus(focused.dialog))
      focusAt(beforeDialog ?? placeOf(document.querySelector('main') ?? document.body));
    else focusAt(focused);
  };

  // Until the next task, the focus may be on its way to another element.
  const recoverSoon = (): unknown => setTimeout(recover);
  // Only the element's own ancestors are watched, as plots change thousands of other nodes.
  const observer = new MutationObserver(recoverSoon);
  addEventListener('focusin', ({ target }) => {
    if (!(target instanceof Element) || target === document.body) return;
    focused = placeOf(target);
    if (!focused.dialog) beforeDialog = focused;
    observer.disconnect();
    for (let node: Element | null = target; node; node = node.parentElement)
      observer.observe(node, { childList: true, attributeFilter: ['disabled', 'hidden'] });
  });
  addEventListener('focusout', recoverSoon);
}
