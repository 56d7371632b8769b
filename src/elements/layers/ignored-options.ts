// Options that a layer has, but that its other options or its data leave without effect.
import { checkInput } from '../../core/input.js';
import { kebabCase } from '../../core/util.js';
import { isSignal } from '../../params/live.js';
import { shade } from '../../steps/image/shade.js';
import type { Layer } from '../contracts.js';
import { optionOf } from '../shared/properties.js';
import { warnOnce } from '../shared/warnings.js';

const FORCES = [
  'scaling',
  'gravity',
  'strongGravity',
  'linLog',
  'weightInfluence',
  'theta',
  'layoutIterations',
];

/** It is called once a layer has drawn its input. */
export function warnOfIgnoredOptions(layer: Layer, input: unknown): void {
  const given = (name: string): unknown => optionOf(layer, name) ?? undefined;
  // An option that follows a parameter may bring the others back into use at any time.
  const fixed = (name: string): unknown => (isSignal(Reflect.get(layer, name)) ? undefined : given(name));
  const ignores = (names: string[], when: string): void => {
    for (const name of names.filter((each) => given(each) !== undefined))
      warnOnce(layer, `${kebabCase(name)} has no effect ${when}.`);
  };
  const kind = input === undefined ? undefined : [checkInput(input)].flat()[0].kind;

  if ('gridSteps' in layer) {
    const shading = Object.keys(shade.definition.options);
    const hasOwnSteps = given('steps') ?? given('inputSteps') ?? given('gridSteps');
    const agg = fixed('agg') as { type?: string } | undefined;
    if (fixed('steps')) ignores([...shading, 'agg', 'spread', 'inputSteps', 'gridSteps'], 'beside steps');
    if (!hasOwnSteps && kind === 'image') ignores(shading, 'on an image, which has its own colours');
    if (!hasOwnSteps && agg?.type === 'by')
      ignores(['cmap', 'center'], 'on categories, which take color-key');
    if (!hasOwnSteps && agg && !['by', 'summary'].includes(agg.type ?? 'by'))
      ignores(['colorBaseline', 'grid'], `with ${agg.type}()`);
    if ((fixed('how') ?? 'eq_hist') !== 'eq_hist')
      ignores(['rescaleDiscreteLevels'], 'unless how is eq_hist');
  }
  if (fixed('markers') === false || fixed('markers') === 0) ignores(['size', 'sizeRange'], 'without markers');
  if (Reflect.get(layer, 'size') === undefined || typeof fixed('size') === 'number')
    ignores(['sizeRange'], 'unless size is a column');
  if ((fixed('layout') ?? 'force') !== 'force') ignores(FORCES, 'unless layout is force');
  if (Reflect.get(layer, 'angle') === undefined) ignores(['angles'], 'without angle');
  if (/^pf-(contours|vectors)$/.test(layer.localName)) {
    if (kind !== 'table' && kind !== 'mesh') ignores(['x', 'y'], 'on a grid, which has its own coordinates');
    if (layer.localName === 'pf-vectors' && fixed('cmap')) ignores(['color'], 'beside cmap');
  }
}
