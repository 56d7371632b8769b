// Turns drags and taps into a selection.
import { clamp } from '../../core/util.js';
import type { Range } from '../../core/options/types.js';
import {
  combineSelections,
  type CheckedSelection,
  type Point,
  type SelectMode,
} from '../../core/selection.js';
import { fromFraction, toFraction, type FullView } from '../../core/view.js';
import type { Hit } from '../events.js';
import { AXES, type Layer, type Region, type Tool } from '../contracts.js';

export interface SelectorHost {
  readonly selectable: Layer | undefined;
  readonly currentTool: Tool;
  readonly currentMode: SelectMode;
  readonly wrapping?: typeof import('./wrapping.js');
  viewOf(layer: Layer | undefined): FullView | undefined;
  requestUpdate(): void;
}

/** As fractions of the frame, from its bottom left. */
export type Spot = [number, number];
type Modifiers = Pick<KeyboardEvent, 'shiftKey' | 'altKey'>;
/** Along each axis, a box's two ends as fractions, and which of them a drag moves. */
type BoxHandle = { ends: number[]; moves: boolean[] }[];

interface Drag {
  layer: Layer;
  before: CheckedSelection | undefined;
  mode: SelectMode;
  path: Spot[];
  handle?: BoxHandle;
  isLasso: boolean;
}

/** In CSS pixels: how near an edge of a box can be grabbed, and how far apart a lasso's points are. */
const REACH = 6;

export function spotOf(frame: Element, { clientX, clientY }: PointerEvent): Spot {
  const { left, bottom, width, height } = frame.getBoundingClientRect();
  return [(clientX - left) / width, (bottom - clientY) / height];
}

export const pointAt = (view: FullView, [u, v]: Spot): Point => [
  fromFraction(u, view.xRange, view.xScale),
  fromFraction(v, view.yRange, view.yScale),
];

export class Selector {
  /** What is being drawn now. */
  draft?: Region;
  readonly #host: SelectorHost;
  readonly #size: { width: number; height: number };
  #drag?: Drag;

  constructor(host: SelectorHost, size: { width: number; height: number }) {
    this.#host = host;
    this.#size = size;
  }

  get isDragging(): boolean {
    return this.#drag !== undefined;
  }

  /** Whether a drag would select. With the other tools, it takes Shift or Alt. */
  selectsBy({ shiftKey, altKey }: Modifiers): boolean {
    const { selectable, currentTool } = this.#host;
    return (
      selectable !== undefined && (currentTool === 'box' || currentTool === 'lasso' || shiftKey || altKey)
    );
  }

  cursorAt(spot: Spot): string {
    const [x, y] = this.#handleAt(spot)?.map(({ moves }) => Number(moves[0]) - Number(moves[1])) ?? [];
    if (x === undefined) return '';
    if (x && y) return x === y ? 'nesw-resize' : 'nwse-resize';
    if (x) return 'ew-resize';
    return y ? 'ns-resize' : 'move';
  }

  /** A `shape` that is given starts a new selection, even on an old box. */
  begin(spot: Spot, modifiers: Modifiers, shape?: 'box'): void {
    const layer = this.#host.selectable;
    const mode = this.#modeOf(modifiers);
    const handle = mode === 'replace' && !shape ? this.#handleAt(spot) : undefined;
    this.#drag = layer && {
      layer,
      before: layer.ownSelection,
      mode,
      path: [spot],
      handle,
      isLasso: (shape ?? this.#host.currentTool) === 'lasso',
    };
  }

  extend(to: Spot): void {
    const drag = this.#drag;
    const view = this.#host.viewOf(drag?.layer);
    if (!drag || !view) return;
    const spot = to.map((fraction) => clamp(fraction, 0, 1)) as Spot;
    this.draft = drag.isLasso ? this.#lasso(drag.path, spot, view) : this.#box(drag, spot, view);
    const { wrapping } = this.#host;
    const made =
      this.draft && (wrapping?.selectCopies(drag.layer, this.draft) ?? drag.layer.selectRegion(this.draft));
    if (made) drag.layer.link?.setOwned(drag.layer.author, combineSelections(drag.before, made, drag.mode));
    this.#host.requestUpdate();
  }

  end(): void {
    this.#drag = this.draft = undefined;
    this.#host.requestUpdate();
  }

  /** Puts back what was selected before the drag. */
  cancel(): void {
    const drag = this.#drag;
    drag?.layer.link?.setOwned(drag.layer.author, drag.before);
    this.end();
  }

  /** A tap on nothing, or on just what is selected, clears this plot's part of the selection. */
  tap(hit: Hit | undefined, modifiers: Modifiers, picks = this.#host.currentTool === 'tap'): void {
    const { selectable, currentTool } = this.#host;
    const layer = ((picks && hit?.layer) || selectable) as Layer | undefined;
    if (!layer || !selectable || (currentTool === 'pan' && !picks)) return;
    const before = layer.ownSelection;
    const mode = this.#modeOf(modifiers);
    const made = picks && hit && layer.common?.selectable ? layer.selectHit?.(hit) : undefined;
    if (!made && mode !== 'replace') return;
    const undoes = mode === 'replace' && JSON.stringify(made) === JSON.stringify(before);
    layer.link?.setOwned(layer.author, made && !undoes ? combineSelections(before, made, mode) : undefined);
  }

  #modeOf({ shiftKey, altKey }: Modifiers): SelectMode {
    if (shiftKey) return altKey ? 'intersect' : 'union';
    return altKey ? 'invert' : this.#host.currentMode;
  }

  /** Set if the plot's part of the selection is one box, and a spot is on it. */
  #handleAt(spot: Spot): BoxHandle | undefined {
    const { selectable, currentTool, wrapping } = this.#host;
    const shown = this.#host.viewOf(selectable);
    const view = wrapping?.viewOfBox(selectable, shown) ?? shown;
    const { ranges, ...others } = selectable?.ownSelection ?? {};
    if (!selectable || !view || !ranges || currentTool !== 'box' || Object.keys(others).length > 0)
      return undefined;
    const sides = AXES.map((axis, i) => {
      const range = ranges[selectable.axisColumns[axis] ?? ''];
      if (!range || range.includes(null)) return { ends: [], moves: [false, false], holds: true };
      const ends = (range as Range)
        .map((end) => toFraction(end, view[`${axis}Range`], view[`${axis}Scale`]))
        .sort((a, b) => a - b);
      const reach = REACH / (i ? this.#size.height : this.#size.width);
      const isNear = ends.map((end) => Math.abs(spot[i] - end) < Math.min(reach, (ends[1] - ends[0]) / 3));
      return {
        ends,
        moves: isNear,
        holds: isNear.includes(true) || (spot[i] > ends[0] && spot[i] < ends[1]),
      };
    });
    if (!sides.every(({ holds }) => holds)) return undefined;
    return sides.some(({ moves }) => moves.includes(true))
      ? sides
      : sides.map(({ ends }) => ({ ends, moves: [true, true] }));
  }

  #box({ path: [start], handle, layer }: Drag, spot: Spot, view: FullView): Region {
    const isOneWay = Object.keys(layer.axisColumns).length === 1;
    const entries = AXES.flatMap((axis, i) => {
      const moved = handle?.[i].ends.map((end, k) => end + (handle[i].moves[k] ? spot[i] - start[i] : 0)) ?? [
        start[i],
        spot[i],
      ];
      const ends = moved.map((end) => fromFraction(end, view[`${axis}Range`], view[`${axis}Scale`]));
      return ends.length === 0 || (isOneWay && !layer.axisColumns[axis])
        ? []
        : [[axis, ends.sort((a, b) => a - b)]];
    });
    return { box: Object.fromEntries(entries) };
  }

  #lasso(path: Spot[], spot: Spot, view: FullView): Region | undefined {
    const pixels = ([a, b]: Spot, [u, v]: Spot): number =>
      Math.hypot((u - a) * this.#size.width, (v - b) * this.#size.height);
    if (pixels(path[path.length - 1], spot) >= REACH / 2) path.push(spot);
    if (path.length < 3) return undefined;
    // An edge is straight in data units, so on a curved scale it takes several to look straight.
    const isLinear = view.xScale === 'linear' && view.yScale === 'linear';
    const spots = path.flatMap((from, i) => {
      const to = path[(i + 1) % path.length];
      const length = isLinear ? 1 : Math.max(1, Math.ceil(pixels(from, to) / REACH));
      return Array.from(
        { length },
        (_, k) => from.map((start, axis) => start + ((to[axis] - start) * k) / length) as Spot,
      );
    });
    return { lasso: spots.map((each) => pointAt(view, each)) };
  }
}
