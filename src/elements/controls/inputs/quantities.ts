// Numbers and dates, alone or as the two ends of a range.
import { html, nothing, type TemplateResult } from 'lit';
import { DAY } from '../../../core/util.js';
import type { Edit } from '../edit.js';
import { formatValue, type Field } from '../field.js';
import { trackOf } from '../track.js';
import { describedBy, textBox, type TextBox } from './native.js';
import { slider } from './slider.js';

const ENDS = ['from', 'to'];

interface Notation {
  box: Pick<TextBox, 'type' | 'min' | 'max' | 'step'>;
  write(value: unknown): string;
  read(text: string): unknown;
}

const finite = (bound: number | undefined): number | undefined =>
  Number.isFinite(bound) ? bound : undefined;

function numberNotation({ type, min, max, step }: Field): Notation {
  return {
    box: {
      type: 'number',
      min: finite(min),
      max: finite(max),
      step: (step as number | undefined) ?? (type === 'integer' ? 1 : 'any'),
    },
    write: String,
    read: Number,
  };
}

/** In UTC, like the axes, and no finer than the field needs. */
function dateNotation({ value, min, max, step = 'day' }: Field): Notation {
  const ofUnit = /second|minute|hour/.test(String(step)) ? 60_000 : DAY;
  const grain = typeof step === 'number' ? step : ofUnit;
  const times = [step === 'second' ? 1000 : grain, min ?? 0, ...[value].flat().map(Number)];
  const [unit, length] = [
    [DAY, 10],
    [60_000, 16],
    [1000, 19],
  ].find(([unit]) => times.every((time) => time % unit === 0)) ?? [1, 23];
  // Browsers drop seconds that are zero, and text that differs from theirs would be rewritten under the caret.
  const write = (time: unknown): string =>
    new Date(Number(time))
      .toISOString()
      .slice(0, length)
      .replace(/(\.\d*?)0+$/, '$1')
      .replace(/\.$/, '')
      .replace(/(T\d\d:\d\d):00$/, '$1');
  return {
    box: {
      type: unit === DAY ? 'date' : 'datetime-local',
      min: min === undefined ? min : write(min),
      // Without a last date, browsers wait for a year of six digits.
      max: write(max ?? Date.UTC(9999, 11, 31)),
      step: unit === DAY ? undefined : unit / 1000,
    },
    write,
    read: (text) => text,
  };
}

const notationOf = (field: Field): Notation =>
  (field.type.startsWith('date') ? dateNotation : numberNotation)(field);

/** The value in the words of its `format`, which the box beside it cannot use. */
function reading(field: Field, values: unknown[]): unknown {
  if (!field.format || field.value === null) return nothing;
  return html`<span class="reading" part="value"
    >${values.map((each) => formatValue(field, each)).join(' – ')}</span
  >`;
}

export function quantityInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const { box, write, read } = notationOf(field);
  const { value, label } = field;
  const track = trackOf(field);
  const handle = { value, label: `${label}, slider`, move: (next: unknown) => edit.commit(next) };
  const apply = (text: string): void => {
    if (text !== '' || field.nullable) edit.commit(text === '' ? null : read(text));
    else edit.refuse('Cannot be empty.');
  };
  return html`${reading(field, [value])}
    <div class="row">
      ${track ? slider(field, track, [handle], describedBy(field)) : nothing}
      ${textBox(edit, { ...box, text: value === null ? '' : write(value), apply })}
    </div>`;
}

export function rangeInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const { box, write, read } = notationOf(field);
  const ends = field.value as unknown[] | null;
  const texts = ends?.map(write) ?? ['', ''];
  const apply = (): void => {
    const typed = ENDS.map((name, i) => edit.drafts.get(name) ?? texts[i]);
    if (typed.every(Boolean)) edit.commit(typed.map(read));
    else if (field.nullable && !typed.some(Boolean)) edit.commit(null);
    else edit.refuse(field.nullable ? 'Needs both ends, or neither.' : 'Needs both ends.');
  };
  const track = trackOf(field);
  const shown = ends ?? [track?.valueAt(0), track?.valueAt(track.last)];
  const handles = ENDS.map((name, i) => ({
    value: shown[i],
    label: `${field.label}, ${name}, slider`,
    move(next: unknown) {
      const other = shown[1 - i];
      const hasCrossed = i === 0 ? Number(next) > Number(other) : Number(next) < Number(other);
      edit.commit(shown.with(i, hasCrossed ? other : next));
    },
  }));
  return html`${reading(field, shown)} ${track ? slider(field, track, handles, describedBy(field)) : nothing}
    <div class="row ends">
      ${ENDS.map((name, i) => textBox(edit, { ...box, name, text: texts[i], apply }))}
    </div>`;
}
