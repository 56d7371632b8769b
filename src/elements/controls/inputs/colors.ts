import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { colormap, parseColor, type Colormap, type Rgba } from '../../../core/color/color.js';
import { lacksColors } from '../../../core/color/named-colors.js';
import type { Edit } from '../edit.js';
import { checkedOrNot } from '../option-text.js';
import { completed } from './choices.js';
import { checkbox, describedBy, inputOf, select } from './native.js';
import { textInput } from './text.js';

const FIRST_CUSTOM_COLORS = ['lightblue', 'darkblue'];

const twoDigits = (channel: number): string => channel.toString(16).padStart(2, '0');

const hex = (color: Rgba): string =>
  `#${color
    .slice(0, color[3] === 255 ? 3 : 4)
    .map(twoDigits)
    .join('')}`;

export function colorInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const color = hex(parseColor(String(field.value)) ?? [0, 0, 0, 255]);
  // The picker knows no alpha, so the colour keeps its own, unless that would hide every pick.
  const alpha = color.slice(7).replace('00', '');
  return html`<div class="row">
    <input
      type="color"
      part="picker"
      aria-label="${field.label}, picker"
      aria-describedby=${describedBy(field)}
      ?disabled=${field.constant}
      .value=${live(color.slice(0, 7))}
      @input=${(event: Event) => edit.commit(inputOf(event).value + alpha)}
    />${textInput(edit)}
  </div>`;
}

/** At most `count` of a map's colours, evenly spaced. */
function samples(map: Colormap, count: number): string[] {
  if ('single' in map) return [`${hex(map.single).slice(0, 7)}28`, hex(map.single)];
  const { ramp } = map;
  if (ramp.length <= count) return ramp.map(hex);
  return Array.from({ length: count }, (_, i) =>
    hex(ramp[Math.round((i * (ramp.length - 1)) / (count - 1))]),
  );
}

/** The named maps, either way round, or colours of one's own. */
export function colormapInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const names = field.choices as string[];
  const given = typeof field.value === 'string' ? field.value.toLowerCase() : '';
  const name = names.find((each) => each === given.replace(/_r$/, ''));
  const suffix = name ? given.slice(name.length) : '';
  const isCustom = field.value !== null && !name;
  const checked = field.value === null ? undefined : checkedOrNot(colormap, field.value);
  // The layer loads the colours, and then has its controls drawn again.
  const map = lacksColors([checked]) ? undefined : (checked as Colormap | undefined);
  const entries = [
    ...names.map((each) => ({ label: each, value: each + suffix, selected: each === name })),
    { label: 'custom', value: map ? samples(map, 3) : FIRST_CUSTOM_COLORS, selected: isCustom },
  ];
  const reverse = (checked: boolean): void => edit.commit(checked ? `${name}_r` : name);
  const background = map && `linear-gradient(to right, ${samples(map, 16).join()})`;
  return html`<div class="row">
      ${select(edit, completed(field, entries))}
      ${checkbox(edit, { label: 'reversed', checked: suffix !== '', disabled: !name, toggle: reverse })}
    </div>
    ${isCustom ? textInput(edit, 'colours') : nothing}
    ${map ? html`<div class="swatch" part="swatch" .style=${`background: ${background}`}></div>` : nothing}`;
}
