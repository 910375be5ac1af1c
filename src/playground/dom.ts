export const byId = <Kind extends HTMLElement = HTMLInputElement>(id: string): Kind =>
  document.getElementById(id) as Kind;

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const fieldOf = (id: string): HTMLElement => byId(id).closest('.field')!;

/** Shows a message beside a control, and ties the two together for screen readers. */
export function complainAt(id: string, message: string): void {
  fieldOf(id).append(
    element('p', { id: `${id}-error`, className: 'error', role: 'alert', textContent: message }),
  );
  byId(id).setAttribute('aria-invalid', 'true');
  byId(id).setAttribute('aria-describedby', `${id}-error`);
}

export function clearComplaints(ids: readonly string[]): void {
  for (const id of ids) {
    document.getElementById(`${id}-error`)?.remove();
    byId(id).removeAttribute('aria-invalid');
    byId(id).removeAttribute('aria-describedby');
  }
}

type Drawing = (width: number) => Element | Element[];

/** Draws at the container's width, now and whenever that changes, but at most once a frame. */
export function figure(id: string): (draw: Drawing) => void {
  const container = byId<HTMLElement>(id);
  let latest: Drawing | undefined;
  let frame = 0;
  let drawnAt = 0;
  const redraw = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      drawnAt = container.clientWidth;
      if (latest) container.replaceChildren(...[latest(drawnAt)].flat());
    });
  };
  new ResizeObserver(() => container.clientWidth !== drawnAt && redraw()).observe(container);
  return (draw) => {
    latest = draw;
    redraw();
  };
}
