import { byId } from '../dom.js';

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
