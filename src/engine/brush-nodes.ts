// Aggregates that come from what is prepared for a brush, in place of a scan by the backend. Any step gets them whose
// glyph gives one point or one bin for each row.
import type { CheckedSelection } from '../core/selection.js';
import { byteCount, frameOf, type GridShape, type StoredGrid } from '../core/stored.js';
import type { Table } from '../core/table/table.js';
import type { RunOptions } from '../core/task.js';
import type { Grid } from '../core/values.js';
import { aggregation, planGrid, type AggregateRequest } from '../steps/glyphs/aggregate.js';
import { mapInTurn, type BackendName } from '../steps/operation.js';
import { outputOf, partsOf } from '../steps/reductions/plan.js';
import { allOf, conjunctsOf } from '../steps/table/brush/clauses.js';
import { finish, sceneOfSums, type Folded } from '../steps/table/brush/finish.js';
import { subjectOf } from '../steps/table/brush/row-folder.js';
import { RowList, stretchCounts } from '../steps/table/brush/row-list.js';
import type { Batch } from './backend.js';
import { Brushes } from './brushes.js';
import type { Brushing } from './brushing.js';
import { toResult } from './download.js';
import type { Node } from './graph.js';
import type { Runner } from './runner.js';

const shapeOf = ({ view, plan }: Folded): GridShape => ({
  kind: 'grid',
  ...frameOf(view),
  ...outputOf(plan),
  categories: plan.groups?.labels,
});

const needsGpu = ({ order }: Folded, backend: BackendName): boolean =>
  order.kind === 'sums' && backend === 'webgpu';

export class BrushNodes implements Brushing {
  readonly brushes: Brushes;
  readonly #runner: Runner;

  constructor(runner: Runner) {
    this.#runner = runner;
    this.brushes = new Brushes(() => runner.backend.device);
  }

  async replace(node: Node, filters: CheckedSelection[], options?: RunOptions): Promise<Node> {
    const { origin } = node;
    // While a view moves, no frame could use what the last has left.
    if (!origin || !('glyph' in origin) || options?.isHurried) return node;
    const { step, agg, view } = origin;
    const parts = partsOf(agg);
    const folded: Record<string, Folded> = {};
    for (const [name, part] of Object.entries(parts ?? { agg })) {
      const key = JSON.stringify([{ ...step, agg: part }, view]);
      const found = await this.#fold({ ...origin, op: step.op, agg: part }, filters, key, options);
      if (!found) return node;
      folded[name] = found;
    }
    return {
      ...node,
      inputs: [],
      make: async ({ batch }) =>
        parts
          ? { kind: 'grids', grids: await mapInTurn(folded, (each) => this.#store(batch, each)) }
          : this.#store(batch, folded.agg),
    };
  }

  async read(
    request: AggregateRequest,
    filters: CheckedSelection[],
    key: string,
    options?: RunOptions,
  ): Promise<Grid | undefined> {
    const folded = await this.#fold(request, filters, key, options);
    if (!folded) return undefined;
    const shape = shapeOf(folded);
    if (!needsGpu(folded, this.#runner.backend.name))
      return toResult(shape, await this.brushes.foreground.run(finish(folded))) as Grid;
    const bytes = await this.#runner.request(
      async (batch) => batch.read((await this.#store(batch, folded)).store, 0, byteCount(shape)),
      options,
    );
    return toResult(shape, bytes) as Grid;
  }

  async list(table: Table, filters: CheckedSelection[], options?: RunOptions): Promise<RowList | undefined> {
    if (!this.brushes.has(table)) return undefined;
    const counts = await this.brushes.stateOf(table, filters, 'list', stretchCounts(table.length), options);
    if (!counts) return undefined;
    return new RowList(table.length, new Uint32Array(counts), allOf(conjunctsOf(table, { and: filters })));
  }

  async #fold(
    { op, glyph, agg, view }: AggregateRequest,
    filters: CheckedSelection[],
    key: string,
    options?: RunOptions,
  ): Promise<Folded | undefined> {
    const { table } = glyph;
    if (filters.length === 0 || !this.brushes.has(table)) return undefined;
    const plan = await planGrid(glyph, agg, op);
    const subject = subjectOf(glyph, view, plan);
    const state = subject && (await this.brushes.stateOf(table, filters, key, subject, options));
    return state && { glyph, view, plan, order: subject.order, state };
  }

  async #store<S>(batch: Batch<S>, folded: Folded): Promise<StoredGrid<S>> {
    const shape = shapeOf(folded);
    if (needsGpu(folded, batch.backend))
      return { ...shape, ...(await batch.record(aggregation, sceneOfSums(folded))) };
    return {
      ...shape,
      store: batch.upload(new Uint8Array(await this.brushes.foreground.run(finish(folded)))),
    };
  }
}
