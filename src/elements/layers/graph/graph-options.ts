// The options that <pf-graph> has besides those of <pf-points>, which draw its nodes.
import { colormap } from '../../../core/color/color.js';
import { bundle } from '../../../steps/graph/bundle.js';
import { circularLayout } from '../../../steps/graph/circular-layout.js';
import { forceLayout } from '../../../steps/graph/force-layout.js';
import { randomLayout } from '../../../steps/graph/random-layout.js';
import { bundleSchema, forceSchema, linkSchema } from '../../../steps/graph/shared-options.js';
import { shade } from '../../../steps/image/shade.js';
import { boolean, choice, number, text } from '../../../core/options/types.js';
import { defaulted, optional, type Checked, type Option } from '../../../core/options/schema.js';
import { reduction } from '../../../steps/reductions/schema.js';
import { selection } from '../../../core/selection.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { fields } from '../layer-options.js';

/** Controls would offer the nodes' columns for these options, which name the edges'. So they get plain text. */
const ofEdges = <O extends Option>(option: O): O => ({ ...option, control: undefined });

const { iterations: bundleIterations, ...bundling } = bundleSchema;

export const graphSchema = {
  /** As for the graph steps, whose `id` is called `nodeId` here. */
  source: ofEdges(linkSchema.source),
  target: ofEdges(linkSchema.target),
  weight: ofEdges(linkSchema.weight),
  nodeId: linkSchema.id,
  /** By default `none` if the nodes have positions, and otherwise `force`. */
  layout: optional(choice('none', 'random', 'circular', 'force')),
  ...forceSchema,
  /** The `iterations` of `forceLayout`. */
  layoutIterations: forceLayout.definition.options.iterations,
  /**
   * Whether the layout is shown as it unfolds. By default it is, unless the user prefers less motion. Above
   * 50,000 edges, only the nodes are.
   */
  animated: optional(boolean),
  /** Switches between straight and bundled edges. */
  bundle: defaulted(boolean, false),
  ...bundling,
  /** The `iterations` of `bundle`. */
  bundleIterations,
  /**
   * `source` or `target` for that node's colour, `both` to shade from one to the other, a column of the
   * paths, or a CSS colour.
   */
  edgeColor: optional(text),
  /** As `cmap` and `how`. */
  edgeCmap: optional(colormap),
  edgeHow: optional(shade.definition.options.how),
  /**
   * What makes an edge strong. By default the sum of the weights, or the count. `both` and colours by
   * number ignore it.
   */
  edgeAgg: optional(reduction),
  /**
   * In CSS pixels. By default 1 up to 20,000 edges, and beyond that 0, which is one pixel without
   * antialiasing.
   */
  edgeWidth: optional(number({ min: 0, max: 64, softMax: 4, step: 0.25 })),
  /** The columns that hover shows of an edge. */
  edgeFields: optional(fields),
  /** Of nodes, which holds besides the link's. */
  selection: optional(selection),
  /**
   * Adds the selected nodes' neighbours, and the edges to them. Without it, only edges between selected
   * nodes count.
   */
  neighbors: defaulted(boolean, false),
};

export type GraphSettings = Checked<typeof graphSchema>;
export type LayoutStep = CheckedStep<'randomLayout' | 'circularLayout' | 'forceLayout'>;

const pick = (settings: GraphSettings, schema: object): object =>
  Object.fromEntries(Object.keys(schema).map((name) => [name, settings[name as keyof GraphSettings]]));

export function layoutStepOf(settings: GraphSettings, hasPositions: boolean): LayoutStep | undefined {
  const { layout = hasPositions ? 'none' : 'force', seed, layoutIterations: iterations } = settings;
  const steps = {
    none: undefined,
    random: randomLayout({ seed }),
    circular: circularLayout(),
    force: forceLayout({ ...pick(settings, forceSchema), iterations }),
  };
  // The settings have been checked, and have their defaults.
  return steps[layout] as LayoutStep | undefined;
}

export const bundleStepOf = (settings: GraphSettings): CheckedStep<'bundle'> =>
  bundle({ ...pick(settings, bundling), iterations: settings.bundleIterations }) as CheckedStep<'bundle'>;
