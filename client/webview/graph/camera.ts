// Pan and zoom.
import type { Box, Point } from "./layout";
import type { Size } from "./sizes";

/** A point p of the graph is drawn at p × scale + (x, y). */
export interface Camera extends Point {
  scale: number;
}

const LARGEST_FIT = 1.2;
export const LEGIBLE = 0.55;
const COMFORTABLE = 0.8;
const ZOOM_RANGE = [0.02, 4];

export function fitScale(content: Size, viewport: Size): number {
  return Math.min(LARGEST_FIT, viewport.width / content.width, viewport.height / content.height);
}

export function fitted(content: Size, viewport: Size): Camera {
  return centredOn({ x: content.width / 2, y: content.height / 2 }, fitScale(content, viewport), viewport);
}

export function zoomed(camera: Camera, factor: number, about: Point): Camera {
  const scale = Math.min(ZOOM_RANGE[1], Math.max(ZOOM_RANGE[0], camera.scale * factor));
  const change = scale / camera.scale;
  return { scale, x: about.x - (about.x - camera.x) * change, y: about.y - (about.y - camera.y) * change };
}

/** The same camera if the box can be read already, else one that shows it. */
export function showing(camera: Camera, box: Box, content: Size, viewport: Size): Camera {
  const within = (centre: number, size: number, offset: number, limit: number): boolean =>
    (centre - size / 2) * camera.scale + offset >= 0 && (centre + size / 2) * camera.scale + offset <= limit;
  const visible = within(box.x, box.width, camera.x, viewport.width) && within(box.y, box.height, camera.y, viewport.height);
  if (visible && camera.scale >= LEGIBLE) return camera;

  const scale = camera.scale < LEGIBLE ? COMFORTABLE : camera.scale;
  // Centring a box at the rim would fill the view with nothing.
  const inward = (centre: number, extent: number, view: number): number => {
    const half = Math.min(extent, view / scale) / 2;
    return Math.max(half, Math.min(extent - half, centre));
  };
  return centredOn({ x: inward(box.x, content.width, viewport.width), y: inward(box.y, content.height, viewport.height) }, scale, viewport);
}

function centredOn(point: Point, scale: number, viewport: Size): Camera {
  return { scale, x: viewport.width / 2 - point.x * scale, y: viewport.height / 2 - point.y * scale };
}

/** The item that an arrow key leads to: the nearest ahead. Boxes are wide, so being a row off counts for more than being a column off. */
export function neighbour<T extends { box: Box }>(items: T[], from: Box, direction: Point): T | undefined {
  const scored = items.flatMap((item) => {
    const [dx, dy] = [item.box.x - from.x, item.box.y - from.y];
    const ahead = dx * direction.x + dy * direction.y;
    const aside = Math.abs(dx * direction.y - dy * direction.x);
    return ahead > 1 ? [{ item, score: ahead * 1.5 + aside * (direction.x === 0 ? 0.5 : 3) }] : [];
  });
  return scored.sort((a, b) => a.score - b.score)[0]?.item;
}
