import type { Table as ArrowTable } from 'apache-arrow';
import { css, type PropertyDeclarations } from 'lit';
import { derive } from '../../../core/derived.js';
import type { FileSource } from '../../../io/source.js';
import type { Table } from '../../../core/table/table.js';
import type { Progress } from '../../../core/task.js';
import { idOf } from '../../../core/util.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { ENDS } from '../../../steps/graph/links.js';
import type { Live } from '../../../params/live.js';
import type { Given, Schema } from '../../../core/options/schema.js';
import { columnsOfSelection, type CheckedSelection } from '../../../core/selection.js';
import type { TableInput } from '../../../core/values.js';
import type { FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import type { GraphHit, Hit } from '../../events.js';
import { Latest } from '../../shared/latest.js';
import { rowsTouching } from '../pixels/glyph-selection.js';
import { rowLines } from '../hit-lines.js';
import type { Region, TooltipLine } from '../layer.js';
import { PointsElement } from '../pixels/points.js';
import { rowsOf } from '../../data/rows.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { optionsFrom, propertiesOf } from '../../shared/properties.js';
import { Arrangement } from './arrangement.js';
import { edgeDrawingOf } from './edge-drawing.js';
import { Edges } from './edges.js';
import { GraphData, graphContents, type GraphPlan } from './graph-data.js';
import { graphSchema } from './graph-options.js';
import { around, pathsOfEdges, pathsOfNodes, selectionOfNodes, withNeighbours } from './graph-selection.js';
import { drawHighlight } from './highlight.js';

/** `<pf-graph>`: a graph's nodes as `<pf-points>` draws them, over its aggregated edges. */
export class GraphElement extends PointsElement {
  static override properties: PropertyDeclarations = { ...propertiesOf(graphSchema), nodes: {}, paths: {} };
  static override styles = [
    ...PointsElement.styles,
    css`
      .edges {
        z-index: -3;
      }
      .edges.selected {
        z-index: -2;
      }
      .highlight {
        z-index: 1;
        color: var(--pf-highlight-color, #f0642d);
      }
      .highlight ~ canvas {
        opacity: 0.4;
      }
    `,
  ];

  /** The nodes, or their file, where `src` or `data` holds the edges alone. */
  declare nodes?: Live<FileSource | TableInput>;
  /** The edges' paths, or their file: `x` and `y`, with `edge` or with a gap after each. */
  declare paths?: Live<FileSource | TableInput>;

  /** @internal */
  protected override readonly hasMarkersByDefault = true;

  readonly #arrangement = new Arrangement({
    changed: () => this.requestUpdate(),
    progressed: () => this.report(),
    drawn: () => this.#drawn(),
  });
  readonly #data = new GraphData(this, this.#arrangement);
  readonly #edges = new Edges(this, () => this.report());
  readonly #widened = new Latest<CheckedSelection>(() => this.requestUpdate());
  readonly #canvas = Object.assign(document.createElement('canvas'), { className: 'highlight' });
  #plan?: GraphPlan;
  /** The conditions on the nodes, before any neighbours are added. */
  #chosen: CheckedSelection[] = [];
  #highlighted?: Hit;
  #onPlanned?: () => void;

  /** Stops the layout where it is, and leaves the edges straight if they are not yet bundled. */
  cancel(): void {
    this.#arrangement.cancel();
  }

  /** With their positions and degrees. While nothing is selected, they are all the nodes that are shown. */
  async selectedNodes(): Promise<ArrowTable> {
    await this.updateComplete;
    await this.host?.rendered;
    const { own = [], linked = [] } = this.planned ?? {};
    return rowsOf(this.needTable(), [...own, ...linked]);
  }

  /** @internal */
  override ownSelectedRows(): Promise<ArrowTable> {
    return this.selectedNodes();
  }

  /** @internal */
  override get schema(): Schema {
    return { ...super.schema, ...graphSchema };
  }

  /** @internal */
  override get progress(): Progress | undefined {
    return this.#data.progress ?? this.#arrangement.progress ?? super.progress;
  }

  /** @internal */
  override get canceller(): (() => void) | undefined {
    return this.#arrangement.pending && (() => this.cancel());
  }

  /** @internal */
  override describe(): string {
    const { nodeCount, edgeCount } = this.#plan?.network.links ?? {};
    const [nodes, edges] = [nodeCount, edgeCount].map((count) => count?.toLocaleString('en'));
    return nodes ? `graph of ${nodes} nodes and ${edges} edges` : '';
  }

  /** @internal */
  override async inspect(x: number, y: number, snap: number): Promise<GraphHit | undefined> {
    const [plan, own] = [this.#plan, this.planned?.own];
    if (!plan || !own) return undefined;
    const { links, edges, nodes } = plan.network;
    const node = await super.inspect(x, y, snap);
    if (node && node.index >= 0) {
      const shown = await derive([own], 'shown', async () => (await sharedEngine()).select(nodes, own));
      return { ...node, part: 'node', ...around(links, node.index, shown) };
    }
    const edge = await this.#edges.inspect(x, y, snap * this.renderContext.pixelRatio);
    if (!edge) return undefined;
    const neighbors = ENDS.map((end) => links[end].values[edge.index]);
    return {
      ...edge,
      row: edges.row(edge.index),
      layer: this,
      part: 'edge',
      edges: [edge.index],
      neighbors,
    };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const { part, row } = hit as GraphHit;
    if (part === 'edge') return [rowLines(row, this.#plan?.settings.edgeFields, this.labels)];
    const names = Object.keys(row).filter((name) => !this.#plan?.isLaidOut || (name !== 'x' && name !== 'y'));
    return [rowLines(row, this.settings?.fields, this.labels, names)];
  }

  /** @internal */
  override highlight(hit: Hit | undefined): void {
    if (hit === this.#highlighted) return;
    const [plan, { view }] = [this.#plan, this.renderContext];
    this.#highlighted = hit;
    if (!hit || !plan || !view) return Object.assign(this.#canvas, { width: 1, height: 1 }).remove();
    const { part, edges, neighbors, index } = hit as GraphHit;
    const [x, y] = [plan.positions.x, plan.positions.y].map(({ numbers }) => numbers.values);
    const highlighted = {
      paths: this.#edges.drawing?.paths,
      edges,
      nodes: part === 'node' ? [...neighbors, index] : neighbors,
      markerOf: (row: number) => this.markerOf({ row, x: x[row], y: y[row] }, true),
    };
    this.renderRoot.prepend(this.#canvas);
    drawHighlight(this.#canvas, highlighted, view, this.renderContext);
  }

  /**
   * A layout's positions are the graph's own, so a region of them goes to the link as the nodes in it.
   * @internal
   */
  override selectRegion(region: Region): CheckedSelection | undefined {
    const [plan, glyph, { view }] = [this.#plan, this.planned?.glyph, this.renderContext];
    if (!plan?.isLaidOut || !glyph || !view) return super.selectRegion(region);
    return selectionOfNodes(plan.network, rowsTouching(region, glyph, view));
  }

  /** @internal */
  override selectHit(hit: Hit): CheckedSelection | undefined {
    const { part, index, neighbors } = hit as GraphHit;
    const network = this.#plan?.network;
    return network && selectionOfNodes(network, part === 'node' ? [index] : neighbors, this.settings?.key);
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#arrangement.error ?? this.#edges.painters.error ?? this.#widened.error ?? super.failure;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#data.loading ?? this.#drawing ?? this.#arrangement.pending;
  }

  /** @internal */
  protected override defaults(): ReturnType<PointsElement['defaults']> {
    return { ...super.defaults(), fixed: this.#plan?.axes };
  }

  /** @internal */
  protected override linkedTo(nodes: Table): CheckedSelection[] {
    const { settings, network } = this.#plan as GraphPlan;
    const chosen = (this.#chosen = [
      ...super.linkedTo(nodes),
      ...(settings.selection ? [settings.selection] : []),
    ]);
    if (!settings.neighbors || chosen.length === 0) return (this.#widened.clear(), chosen);
    this.#widened.ask(JSON.stringify([nodes.key, idOf(network.links), chosen]), async () => ({
      rows: withNeighbours(network.links, await (await sharedEngine()).select(nodes, chosen)),
    }));
    return this.#widened.value ? [this.#widened.value] : chosen;
  }

  /** @internal */
  protected override plan(input: unknown): void {
    this.#onPlanned?.();
    const plan = (this.#plan = this.#data.plan(
      this.loader.loading ? undefined : input,
      this.checked(graphSchema),
    ));
    this.table = plan?.network.nodes;
    super.plan(this.table);
    if (!plan) return;
    this.contents = [graphContents(plan, this.contents[0])];
    this.prefers = plan.isLaidOut ? { aspect: 1 } : {};
    if (plan.isLaidOut) this.axisColumns = {};
    this.#planEdges(plan);
  }

  /** @internal */
  protected override clear(): void {
    this.#plan = undefined;
    this.#arrangement.clear();
    this.#widened.clear();
    this.#edges.plan();
    if (!this.isConnected) this.#data.close();
    this.#onPlanned?.();
    super.clear();
  }

  /** @internal */
  protected override draw(view: FullView | undefined): void {
    super.draw(view);
    this.#edges.draw(view, this.renderContext.moving);
    this.highlight(undefined);
  }

  get #drawing(): Promise<unknown> | undefined {
    return this.#widened.pending ?? super.working ?? this.#edges.painters.painting;
  }

  /** Off screen, that is not before the plot is back. */
  async #drawn(): Promise<void> {
    await this.updateComplete;
    await this.host?.updateComplete;
    while (this.#drawing) await this.#drawing;
    while (!this.active && this.isConnected)
      await new Promise<void>((resolve) => (this.#onPlanned = resolve));
  }

  #planEdges({ network, paths, settings }: GraphPlan): void {
    const { all, own = [], reduction } = this.planned ?? {};
    if (!paths || !all) return this.#edges.plan();
    const shade = (all.exact as Record<string, unknown>[]).find(({ op }) => op === 'shade') ?? {};
    const { edgeCmap: cmap, edgeHow: how } = optionsFrom(this, graphSchema);
    const given = { ...(cmap !== undefined && { cmap }), ...(how !== undefined && { how }) };
    const { dark, pixelRatio } = this.renderContext;
    const edgeWidth = settings.edgeWidth ?? (this.#arrangement.isMoving ? 0 : undefined);
    const drawing = edgeDrawingOf(
      network,
      paths,
      { ...settings, edgeWidth },
      given,
      { reduction, shade },
      dark,
    );

    // What other views select of the edges' own columns.
    const ofEdges = this.link
      ?.selectionsFor(this, network.edges)
      .filter((each) => !this.#chosen.includes(each) && columnsOfSelection(each).length > 0);
    const shown = pathsOfNodes(network, own, 'both');
    const linked = [
      ...pathsOfNodes(network, this.#chosen, settings.neighbors ? 'either' : 'both'),
      ...pathsOfEdges(network, ofEdges ?? []),
    ];
    const greys = linked.length > 0 && this.link?.settings.unselected !== 'hide';
    this.#edges.plan(
      drawing,
      pixelRatio,
      greys ? shown : [...shown, ...linked],
      greys ? [...shown, ...linked] : undefined,
    );
  }
}

export interface GraphElement extends LiveOptions<Given<typeof graphSchema>> {}
