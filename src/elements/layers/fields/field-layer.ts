import type { RowSet } from '../../../core/table/row-set.js';
import type { Row, Table } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { fieldOf, nodesOf, placeOf, type Field, type Nodes } from '../../../steps/grid/field.js';
import { nodeNear } from '../../../steps/grid/thin.js';
import { DeviceFields, type FieldTarget } from '../../../core/device-fields.js';
import { latticeSchema } from '../../../steps/grid/field-options.js';
import { checkInput } from '../../../core/input.js';
import type { Range } from '../../../core/options/types.js';
import { optional } from '../../../core/options/schema.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import { send, type Hit } from '../../events.js';
import { Latest } from '../../shared/latest.js';
import { fields } from '../layer-options.js';
import { hitLines } from '../hit-lines.js';
import { LayerElement, type TooltipLine } from '../layer.js';

export const fieldSchema = {
  ...latticeSchema,
  /** Which grids or columns hover shows, and under what labels. By default, all. */
  fields: optional(fields),
};

/** A layer of values at nodes. Those on the host are drawn as shapes; those on a GPU stay there, and are drawn by it. */
export abstract class FieldLayer extends LayerElement {
  /** @internal */
  protected source?: { nodes: Nodes } & (
    { field: Field; device?: undefined } | { device: DeviceFields; field?: undefined }
  );

  #canvas?: { element: HTMLCanvasElement; for: unknown };
  #view?: FullView;
  readonly #frames = new Latest<FullView>(() => this.#drawn(this.#frames.value));
  readonly #rows = new Latest<{ table: Table; shown: RowSet }>(() => this.requestUpdate());
  /** Of a device's values, and asked for only by a colour bar that nothing else gives a range. */
  readonly #range = new Latest<Range>(() => this.report());
  #plans = 0;

  /** @internal */
  override get showing(): LayerElement['showing'] {
    return this.#canvas ? 'picture' : 'nothing';
  }

  /** @internal */
  override async inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    const [source, view] = [this.source, this.#view];
    const node =
      source && view && nodeNear(source.nodes, view, [x, y], 2 * snap * this.renderContext.pixelRatio);
    if (!source || !view || node === undefined) return undefined;
    const place = placeOf(source.nodes, node);
    const found = source.device
      ? { index: node, row: { x: place[0], y: place[1], ...(await source.device.valuesAt(node)) } }
      : source.field.rowAt(node);
    const value = found && this.valueAt(node, found.row);
    if (!found || value === undefined || Number.isNaN(value)) return undefined;
    const [column, row] = pixelOf(view, place).map(Math.floor);
    return { x: place[0], y: place[1], pixel: { column, row }, value, ...found, layer: this };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    return hitLines({ ...hit, value: {} }, undefined, this.checked(fieldSchema).fields, this.labels);
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#rows.error ?? this.#frames.error;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#rows.pending ?? this.#frames.pending ?? this.#range.pending;
  }

  /** @internal */
  protected get deviceRange(): Range | undefined {
    return this.#range.value;
  }

  /** What a hit's `value` is. @internal */
  protected abstract valueAt(node: number, row: Row): number;
  /** The grids whose range the colour bar still needs, if it needs any. @internal */
  protected abstract unknownRange(): string[] | undefined;
  /** @internal */
  protected abstract drawOnHost(context: CanvasRenderingContext2D, field: Field, view: FullView): void;
  /** @internal */
  protected abstract drawOnDevice(device: DeviceFields, target: FieldTarget): Promise<void>;

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    this.#plans++;
    const options = this.checked(fieldSchema);
    if (input === undefined) return this.clear();
    if (input instanceof DeviceFields) {
      const nodes = nodesOf(input);
      this.source = { nodes, device: input };
      this.contents = [nodes.dimensions];
      return;
    }
    const { table } = this;
    const selections = table ? [...this.filters, ...(this.link?.selectionsFor(this, table) ?? [])] : [];
    if (!table || selections.length === 0) this.#rows.clear();
    else
      this.#rows.ask(JSON.stringify([table.key, selections]), async () => ({
        table,
        shown: await (await sharedEngine()).select(table, selections),
      }));
    const rows = this.#rows.value;
    // The first answer plans again.
    if (selections.length > 0 && !rows) return void (this.source = undefined);
    const field = fieldOf(rows?.table ?? [checkInput(input)].flat()[0], options, this.localName, rows?.shown);
    this.source = { nodes: field, field };
    this.contents = [field.dimensions];
  }

  /** @internal */
  protected override clear(): void {
    this.source = undefined;
    this.#rows.clear();
    super.clear();
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    const { source, renderContext } = this;
    this.#view = view;
    if (!view || !source?.device) this.#frames.clear();
    if (!view || !source) return void this.#setCanvas(undefined);
    const { device, field } = source;
    const canvas = this.#setCanvas(device ? 'device' : 'host') as HTMLCanvasElement;
    if (field) {
      Object.assign(canvas, { width: view.width, height: view.height });
      this.drawOnHost(canvas.getContext('2d') as CanvasRenderingContext2D, field, view);
      return queueMicrotask(() => this.#drawn(view));
    }
    this.#frames.ask(JSON.stringify([this.#plans, view, idOf(canvas)]), () =>
      this.drawOnDevice(device, { canvas, view }).then(() => view),
    );
    const names = renderContext.colorbar && this.common?.guide && this.unknownRange();
    if (names) this.#range.ask(`${device.key} ${names}`, () => device.rangeOf(names));
  }

  /** A canvas keeps the kind of context that it was first asked for. */
  #setCanvas(use: 'host' | 'device' | undefined): HTMLCanvasElement | undefined {
    if (use !== this.#canvas?.for) {
      this.#canvas?.element.remove();
      this.#canvas = use && {
        element: this.renderRoot.appendChild(document.createElement('canvas')),
        for: use,
      };
    }
    return this.#canvas?.element;
  }

  #drawn(view: FullView | undefined): void {
    if (this.source?.device) this.report();
    if (view)
      send(this, 'pf-render', { xRange: view.xRange, yRange: view.yRange, exact: !this.loader.loading });
  }
}
