// The options that <pf-graph> has besides those of <pf-points>, which draw its nodes.
import { colormap } from '../../pipeline/color.js';
import { bundleSchema, forceSchema, graphSchemas, linkSchema } from '../../pipeline/graph-steps.js';
import { imageSchemas } from '../../pipeline/image-steps.js';
import { choice, number, text } from '../../pipeline/kinds.js';
import { defaulted, optional, type Checked, type Option } from '../../pipeline/options.js';
import { reduction } from '../../pipeline/reduction-schema.js';
import { selection } from '../../pipeline/selection.js';
import type { CheckedStep } from '../../pipeline/steps.js';
import { fields, toggle } from '../layer-options.js';

/** A layer's column picker offers its own rows' columns, which here are the nodes'. */
const ofEdges = <O extends Option>(option: O): O => ({ ...option, control: undefined });

const { iterations: bundleIterations, ...bundling } = bundleSchema;

export const graphSchema = {
  source: ofEdges(linkSchema.source),
  target: ofEdges(linkSchema.target),
  weight: ofEdges(linkSchema.weight),
  /** The steps call it `id`, which an element has already. */
  nodeId: linkSchema.id,
  /** By default `none` if the nodes have positions, and otherwise `force`. */
  layout: optional(choice('none', 'random', 'circular', 'force')),
  ...forceSchema,
  layoutIterations: graphSchemas.forceLayout.iterations,
  /** Whether the force layout is shown as it unfolds. By default it is, unless the user prefers less motion. */
  animated: optional(toggle),
  bundle: defaulted(toggle, false),
  ...bundling,
  bundleIterations,
  /** `source`, `target` or `both` for the colours of its nodes, a column of the paths, or a CSS colour. */
  edgeColor: optional(text),
  edgeCmap: optional(colormap),
  edgeHow: optional(imageSchemas.shade.how),
  /** By default the sum of the weights, or the count. */
  edgeAgg: optional(reduction),
  /** In CSS pixels. By default 1 for a small graph, and otherwise 0, which is one pixel without antialiasing. */
  edgeWidth: optional(number({ min: 0, max: 64, softMax: 4, step: 0.25 })),
  edgeFields: optional(fields),
  /** Of nodes, besides the link's. */
  selection: optional(selection),
  /** Whether the neighbours of selected nodes are selected too. */
  neighbours: defaulted(toggle, false),
};

export type GraphSettings = Checked<typeof graphSchema>;
export type LayoutStep = CheckedStep<'randomLayout' | 'circularLayout' | 'forceLayout'>;

const pick = (settings: GraphSettings, schema: object): object =>
  Object.fromEntries(Object.keys(schema).map((name) => [name, settings[name as keyof GraphSettings]]));

export function layoutStepOf(settings: GraphSettings, hasPositions: boolean): LayoutStep | undefined {
  const { layout = hasPositions ? 'none' : 'force', seed, layoutIterations: iterations } = settings;
  const options = { random: { seed }, circular: {}, force: { ...pick(settings, forceSchema), iterations } };
  return layout === 'none' ? undefined : ({ op: `${layout}Layout`, ...options[layout] } as LayoutStep);
}

export const bundleStepOf = (settings: GraphSettings): CheckedStep<'bundle'> =>
  ({
    op: 'bundle',
    ...pick(settings, bundling),
    iterations: settings.bundleIterations,
  }) as CheckedStep<'bundle'>;
