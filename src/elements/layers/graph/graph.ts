import type { Table as ArrowTable } from 'apache-arrow';
import { css, type PropertyDeclarations } from 'lit';
import type { FileSource } from '../../../io/source.js';
import type { Table } from '../../../core/table/table.js';
import type { Progress } from '../../../core/task.js';
import { idOf } from '../../../core/util.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { ENDS } from '../../../steps/graph/links.js';
import type { Live } from '../../../params/live.js';
import { OptionPath, type Given, type Schema } from '../../../core/options/schema.js';
import { columnsOfSelection, type CheckedSelection } from '../../../core/selection.js';
import type { TableInput } from '../../../core/values.js';
import type { FullView } from '../../../core/view.js';
import { asGiven } from '../../../steps/definition.js';
import { shade } from '../../../steps/image/shade.js';
import { isStep } from '../../../steps/traits.js';
import { sharedEngine } from '../../data/engine.js';
import type { GraphHit, Hit } from '../../events.js';
import { Latest } from '../../shared/latest.js';
import { rowsTouching } from '../pixels/glyph-selection.js';
import { rowLines } from '../hit-lines.js';
import type { Layer, Region, TooltipLine } from '../../contracts.js';
import { createCanvas, removeCanvas } from '../life/surfaces.js';
import type { HitFrame, PrepareTask, Scope } from '../life/tasks.js';
import { RowSubset } from '../life/row-subset.js';
import { hidesUnselected } from '../life/unselected.js';
import type { Found } from '../layer.js';
import type { StepDefaults } from '../pixels/layer-steps.js';
import { plainMarker, type Marker } from '../pixels/markers.js';
import {
  PointsElement,
  type DrawnPoints,
  type PointsOptions,
  type PointsPipeline,
} from '../pixels/points.js';
import { rowsOf } from '../../data/rows.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { checkedOptions, optionsFrom, propertiesOf } from '../../shared/properties.js';
import { Arrangement } from './arrangement.js';
import { edgeDrawingOf } from './edge-drawing.js';
import { Edges } from './edges.js';
import { GraphData, graphAxes, type GraphPlan } from './graph-data.js';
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
    progressed: () => this.lifeCycle.report(),
    drawn: () => this.#drawn(),
  });
  readonly #data = new GraphData(this, this.#arrangement);
  readonly #edges = new Edges(this, () => this.lifeCycle.report());
  readonly #widened = new Latest<CheckedSelection>(() => this.requestUpdate());
  readonly #canvas = createCanvas('highlight');
  #plan?: GraphPlan;
  /** The conditions on the nodes, before any neighbours are added. */
  #chosen: CheckedSelection[] = [];
  #shownNodes?: RowSubset;
  #highlighted?: Hit;
  /** Resumes a layout that waits for its plot to be on screen again. */
  #onUpdate?: () => void;

  /** Stops the layout where it is, and leaves the edges straight if they are not yet bundled. */
  cancel(): void {
    this.#arrangement.cancel();
  }

  /** With their positions and degrees. While nothing is selected, they are all the nodes that are shown. */
  async selectedNodes(): Promise<ArrowTable> {
    await this.updateComplete;
    await this.parentPlot?.rendered;
    const { own, linked } = this.pixels.conditions;
    const nodes = this.table ?? new OptionPath('invalid-input', this.localName).fail('needs a table.');
    return rowsOf(nodes, [...own, ...linked]);
  }

  /** @internal */
  ownSelectedRows(): Promise<ArrowTable> {
    return this.selectedNodes();
  }

  /** Its nodes and edges have their own default colours. @internal */
  override get turns(): number {
    return 0;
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
  get canceller(): (() => void) | undefined {
    return this.#arrangement.pending && (() => this.cancel());
  }

  /** @internal */
  override describe(): string {
    const { nodeCount, edgeCount } = this.#plan?.network.links ?? {};
    const [nodes, edges] = [nodeCount, edgeCount].map((count) => count?.toLocaleString('en'));
    return nodes ? `graph of ${nodes} nodes and ${edges} edges` : '';
  }

  /** @internal */
  override get prefers(): Layer['prefers'] {
    return this.#plan?.isLaidOut ? { aspect: 1 } : {};
  }

  /** What it draws as points is the table of the nodes, where they are now. @internal */
  inputFor(input: unknown): Table | undefined {
    this.#onUpdate?.();
    this.#plan = this.#data.plan(
      this.dataLoader.loading ? undefined : input,
      checkedOptions(this, graphSchema),
    );
    return this.#plan?.network.nodes;
  }

  /** @internal */
  protected override async stepDefaults(task: PrepareTask<PointsOptions>): Promise<StepDefaults> {
    const fixed = this.#plan?.axes;
    return { ...(await super.stepDefaults(task)), fixed };
  }

  /** @internal */
  override axes({ axes }: PointsPipeline): Layer['contents'] {
    return graphAxes(this.#plan?.isLaidOut === true, axes);
  }

  /** @internal */
  override scope(pipeline: PointsPipeline): Scope {
    return { ...super.scope(pipeline), adjust: (linked) => this.#selectedNodes(linked) };
  }

  /** @internal */
  drawExtras(view: FullView | undefined): void {
    this.highlight(undefined);
    if (view) this.#drawEdges(view);
    else this.#edges.clear();
  }

  /** @internal */
  override async hit(
    drawn: DrawnPoints,
    x: number,
    y: number,
    frame: HitFrame<PointsOptions>,
  ): Promise<(Found & Pick<GraphHit, 'part' | 'edges' | 'neighbors'>) | undefined> {
    if (!this.#plan) return undefined;
    const { links, edges, nodes } = this.#plan.network;
    const node = await super.hit(drawn, x, y, frame);
    if (node?.index !== undefined && node.index >= 0) {
      this.#shownNodes = RowSubset.of(nodes, this.pixels.conditions.own, this.#shownNodes);
      return { ...node, part: 'node', ...around(links, node.index, await this.#shownNodes.select(nodes)) };
    }
    const edge = await this.#edges.inspect(x, y, frame.snap * frame.pixelRatio);
    if (!edge) return undefined;
    const neighbors = ENDS.map((end) => links[end].values[edge.index]);
    return { ...edge, row: edges.row(edge.index), part: 'edge', edges: [edge.index], neighbors };
  }

  /** @internal */
  override tooltipOf(hit: Hit): TooltipLine[][] {
    const { part, row } = hit as GraphHit;
    if (part === 'edge') return [rowLines(row, this.#plan?.settings.edgeFields, this.labels)];
    const names = Object.keys(row).filter((name) => !this.#plan?.isLaidOut || (name !== 'x' && name !== 'y'));
    return [rowLines(row, this.lifeCycle.preparation?.options.fields, this.labels, names)];
  }

  /** @internal */
  highlight(hit: Hit | undefined): void {
    if (hit === this.#highlighted) return;
    this.#highlighted = hit;
    const { view, pixelRatio, dark } = this.renderContext;
    if (!hit || !this.#plan || !view) return removeCanvas(this.#canvas);
    const { part, edges, neighbors, index } = hit as GraphHit;
    const { x, y } = this.#plan.positions;
    const markers = this.lifeCycle.preparation?.prepared.markers;
    const markerOf = (row: number): Marker => {
      const point = { row, x: x.numbers.values[row], y: y.numbers.values[row] };
      return markers?.markerOf(point, true) ?? plainMarker(point);
    };
    const nodes = part === 'node' ? [...neighbors, index] : neighbors;
    this.renderRoot.prepend(this.#canvas);
    drawHighlight(
      this.#canvas,
      { paths: this.#edges.drawing?.paths, edges, nodes, markerOf },
      { view, pixelRatio, dark },
    );
  }

  /** Other views know nothing of a layout's positions, so a region of them selects the nodes in it by name. @internal */
  override selectRegion(region: Region): CheckedSelection | undefined {
    const glyph = this.pixels.pipeline?.glyph;
    const { view } = this.renderContext;
    if (!this.#plan?.isLaidOut || !glyph || !view) return super.selectRegion(region);
    return selectionOfNodes(this.#plan.network, rowsTouching(region, glyph, view));
  }

  /** @internal */
  override selectHit(hit: Hit): CheckedSelection | undefined {
    const { part, index, neighbors } = hit as GraphHit;
    const network = this.#plan?.network;
    const key = this.lifeCycle.preparation?.options.key;
    return network && selectionOfNodes(network, part === 'node' ? [index] : neighbors, key);
  }

  /** @internal */
  override clear(): void {
    super.clear();
    this.#plan = this.#shownNodes = undefined;
    this.drawExtras(undefined);
    this.#arrangement.clear();
    this.#widened.clear();
    if (!this.isConnected) this.#data.close();
    this.#onUpdate?.();
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#arrangement.error ?? this.#edges.error ?? this.#widened.error;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#data.loading ?? this.#drawing ?? this.#arrangement.pending;
  }

  get #drawing(): Promise<unknown> | undefined {
    return this.#widened.pending ?? this.lifeCycle.pending ?? super.working ?? this.#edges.pending;
  }

  /** Resolves when the present positions are on screen. For a plot that is scrolled away, that is once it is back. */
  async #drawn(): Promise<void> {
    do {
      await this.#drawing;
      await this.updateComplete;
      await this.parentPlot?.updateComplete;
    } while (this.#drawing);
    while (!this.renderContext.active && this.isConnected)
      await new Promise<void>((resolve) => (this.#onUpdate = resolve));
  }

  /** The link's conditions and the graph's own `selection`, and with `neighbors` the nodes next to those. */
  #selectedNodes(linked: CheckedSelection[]): CheckedSelection[] {
    if (!this.#plan) return linked;
    const { settings, network } = this.#plan;
    const { nodes, links } = network;
    const chosen = settings.selection ? [...linked, settings.selection] : linked;
    this.#chosen = chosen;
    if (!settings.neighbors || chosen.length === 0) {
      this.#widened.clear();
      return chosen;
    }
    this.#widened.request(JSON.stringify([nodes.key, idOf(links), chosen]), async () => ({
      rows: withNeighbours(links, await (await sharedEngine()).select(nodes, chosen)),
    }));
    return this.#widened.value ? [this.#widened.value] : chosen;
  }

  #drawEdges(view: FullView): void {
    const { pipeline, conditions } = this.pixels;
    if (!this.#plan?.paths || !pipeline) return this.#edges.clear();
    const { network, paths, settings } = this.#plan;
    const shading = this.pixels.stepsOf(pipeline).find((step) => isStep(step, shade));
    const nodeColors = { reduction: pipeline.reduction, shade: { ...(shading && asGiven(shading)) } };
    const { edgeCmap: cmap, edgeHow: how } = optionsFrom(this, graphSchema);
    const given = { ...(cmap !== undefined && { cmap }), ...(how !== undefined && { how }) };
    const edgeWidth = settings.edgeWidth ?? (this.#arrangement.isMoving ? 0 : undefined);
    const drawing = edgeDrawingOf(
      network,
      paths,
      { ...settings, edgeWidth },
      given,
      nodeColors,
      this.renderContext.dark,
    );

    // What other views select by the edges' own columns.
    const ofEdges = this.selectionController
      .linked(network.edges)
      .filter((each) => !this.#chosen.includes(each) && columnsOfSelection(each).length > 0);
    const own = pathsOfNodes(network, conditions.own, 'both');
    const linked = [
      ...pathsOfNodes(network, this.#chosen, settings.neighbors ? 'either' : 'both'),
      ...pathsOfEdges(network, ofEdges),
    ];
    this.#edges.draw(
      drawing,
      { own, linked, hidesUnselected: hidesUnselected(this.link) },
      view,
      this.renderContext,
    );
  }
}

export interface GraphElement extends LiveOptions<Given<typeof graphSchema>> {}
