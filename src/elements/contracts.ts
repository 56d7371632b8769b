// How plots, layers, links, apps and saving know one another. Each imports these interfaces, and not the others' classes.
import type { Table as ArrowTable } from 'apache-arrow';
import type { ReactiveElement } from 'lit';
import type { PixelfoldError } from '../core/errors.js';
import type { TimeZone } from '../core/options/time-zone.js';
import type { Range } from '../core/options/types.js';
import type { CheckedSelection, Point, Selection } from '../core/selection.js';
import type { Category } from '../core/table/categories.js';
import type { Meaning } from '../core/table/column.js';
import type { Rows } from '../core/table/live/live-table.js';
import type { Table } from '../core/table/table.js';
import type { Progress } from '../core/task.js';
import type { Bounds, FullView, Scale } from '../core/view.js';
import type { AppDocument } from '../io/app/document.js';
import type { AnyParam } from '../params/types.js';
import type { ColorScale } from '../steps/image/color-scale.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { Author } from './data/conditions.js';
import type { DataLoader } from './data/data-loader.js';
import type { Labels } from './data/labels.js';
import type { Hit, Neighbor, Ranges, RowHit } from './events.js';

export type Axis = 'x' | 'y';
export const AXES = ['x', 'y'] as const;
/** `y2` is the axis at the right, which is the y of the layers that ask for it. */
export type PlotAxis = Axis | 'y2';
export type Tool = 'pan' | 'box' | 'lasso' | 'tap';

/** In data units. A box may leave an axis open. */
export type Region = { box: Partial<Record<Axis, Range>> } | { lasso: Point[] };

export type TooltipLine = [label: string, text: string];

/** What a layer puts along one axis. */
export interface AxisContent {
  label: string;
  time: boolean;
  /** By default, that of the column which `label` names. */
  meaning?: Meaning;
  /** A promise if a data source has to be asked. The plot keeps that answer for as long as this function is the same. */
  bounds(scale: Scale, signal: AbortSignal): Bounds[] | Promise<Bounds[]>;
  /** The column that lies along it, by which gestures select rows. */
  column?: string;
  /** The scale that the axis has unless the plot names one. */
  scale?: Scale;
  /** The names at 0, 1, 2, … */
  categories?: string[];
  /** Set if the layer draws each category where `PlotScales.placesOf` says, so that layers can share the axis. */
  sharesCategories?: boolean;
  /** How many CSS pixels its marks reach beyond its bounds. An automatic range leaves room for them. */
  padding?: number;
  /** Set if its values mean nothing, so that the axis needs no ticks. */
  bare?: boolean;
  /** Linked axes move together if they agree in this. By default it is the label. */
  key?: string;
  /** Set if it counts only where no other layer has anything. */
  fallback?: boolean;
}

/** A colour bar or a legend. */
export interface Guide {
  /** Set if it shows values that other layers of the same `scale` do not share. */
  isOwn?: boolean;
  /** Set if its categories are columns. The legend can switch those off, as it can the categories of a `by`. */
  ofColumns?: boolean;
  scale?: ColorScale;
  reduction?: Reduction;
  /** The column in whose unit its values are. */
  column?: string;
  label: string;
}

/** The values and the categories that a layer has to colour. */
export interface ColorDomain {
  range?: Range;
  categories?: Category[];
}

/** A layer's colour scale. Layers that name the same `scale` get the same answers from it. */
export interface LayerColors {
  readonly name?: string;
  /** The categories that the legend has switched off. */
  readonly hidden: ReadonlySet<Category>;
  /** Of all its layers' values. Undefined until there are two different ones. */
  readonly span: Range | undefined;
  colorKey(categories: Category[]): Record<string, string>;
  /** Says what this layer has. If that changes the scale, all its layers are updated. */
  contribute(domain: ColorDomain): void;
  toggle(category: Category): void;
}

/** What a layer asks its plot. */
export interface PlotScales {
  /** With the name of a `scale`, the layer joins it, and leaves any other. */
  colorsOf(layer: Layer, name: string | undefined): LayerColors;
  /** Where each of the layer's own categories lies along the plot's axis. */
  placesOf(layer: Layer, axis: Axis): number[];
}

/** All that a plot tells a layer to draw in. */
export interface RenderContext {
  scales?: PlotScales;
  view?: FullView;
  /** Set while a data source is being asked for its ranges. The view is then the old one, and not worth computing for. */
  isViewStale: boolean;
  /** The names along the axes that have categories. */
  categories: Partial<Record<Axis, string[]>>;
  /** The CSS colour of a layer that has none of its own. */
  color: string;
  /** Where in the plot's palette its colours begin. Undefined if it has no other layer to be told from. */
  turn?: number;
  pixelRatio: number;
  dark: boolean;
  /** Whether a gesture is moving the view. */
  moving: boolean;
  /** Whether the plot is on screen, or a program is waiting for it. Otherwise its layers do no work. */
  active: boolean;
  colorbar: boolean;
  /** Whether axes and colours span only the rows that a layer's filters keep. */
  refit: boolean;
  zone?: TimeZone;
}

/** An element that has rows: a layer, a table, a matrix or a link. */
export interface DataOwner extends HTMLElement {
  appendRows(rows: Rows): void;
  /** Its own, or that of its link or its original. @internal */
  readonly dataLoader: DataLoader;
  /** @internal */
  readonly hasRows: boolean;
  /** What has the rows that it shows, if it is a copy of an element or a view in an app. @internal */
  original?: { readonly dataLoader: DataLoader };
  /** The selections that decide which rows it has at all, whatever the link selects. @internal */
  readonly filters?: CheckedSelection[];
  /** For an element that adds columns to its rows, or selects more than the link does. @internal */
  ownSelectedRows?(): Promise<ArrowTable>;
}

/** A layer or a table: it shows rows, and follows its link's selection. */
export interface LinkedView extends DataOwner, ReactiveElement {
  /** For a layer outside any link, its plot's own selection. */
  readonly link?: SelectionGroup;
  /** The rows that it shows, once they have come. */
  readonly table?: Table;
  /** A further filter, for one of several small multiples. */
  facet?: CheckedSelection;
  /** False for an annotation without data. */
  readonly usesRows: boolean;
  /** The strings among its options, some of which name the columns that it needs first. */
  readonly wanted: string[];
  readonly error: PixelfoldError | undefined;
  readonly progress: Progress | undefined;
  /** What it is still waiting for, if anything. It never rejects. */
  readonly pending: Promise<unknown> | undefined;
  /** Uploads the columns and compiles the kernels that these selections need, so that a brush starts at once. */
  warmUpFor(selections: CheckedSelection[]): Promise<void>;
  /** Asks the engine for what it shows, within one more selection. That tells the engine what to prepare for a brush. */
  rehearse?(selection: CheckedSelection): Promise<unknown>;
}

/** Marks the elements that a plot draws. */
export const LAYER = Symbol('layer');

export const isLayer = (element: Element): element is Layer => LAYER in element;

export interface Layer extends LinkedView {
  readonly [LAYER]: true;
  parentPlot?: Plot;
  /** The options that every layer has, once they have been checked. */
  readonly common?: {
    name?: string;
    hover: boolean;
    guide: boolean;
    selectable: boolean;
    yAxis: 'left' | 'right';
  };
  readonly labels: Labels;
  readonly contents: Partial<Record<Axis, AxisContent>>;
  /** How it would have the plot behave, unless the plot's own options say otherwise. */
  readonly prefers: { zoom?: Axis | 'none'; aspect?: number };
  /** The plot calls it at each of its updates. The layer works only if something has changed. */
  draw(context: RenderContext): void;
  /** What it was last given to draw in. */
  readonly renderContext: RenderContext;
  /** An annotation is always 'nothing'. */
  readonly showing: 'nothing' | 'preview' | 'picture';
  /** What a viewer must be told of its picture, such as that it is an overview. */
  readonly note?: string;
  /** Set while it is doing long work that the user may stop. */
  readonly canceller?: () => void;

  readonly colors: LayerColors;
  readonly colorGuide?: Guide;
  /** Its colour in a legend of layers. */
  readonly swatch?: string;
  /** How many colours it takes from the plot's palette: one, one for each `y` column, or none if it has its own. */
  readonly turns?: number;
  /** Groups have the palette's first colours in every layer, so the turns begin after this many. */
  readonly groupCount?: number;
  /** For the plot's text alternative. */
  describe(): string;
  /** The numbers that it shows: an input, and any steps to run on that in the plot's view. */
  readonly aggregate?: { input: unknown; steps?: unknown[] };

  /** What is at a point in data units, or within `snap` CSS pixels of it. */
  inspect(x: number, y: number, snap: number): Promise<Hit | undefined>;
  tooltipOf(hit: Hit): TooltipLine[][];
  /** Is told what the pointer is on. */
  highlight?(hit: Hit | undefined): void;
  nearest?(x: number, y: number, count: number): Promise<Neighbor[]>;
  polygonAt?(x: number, y: number): Promise<RowHit | undefined>;

  /** The tools that select in it, the default first. */
  readonly tools: Tool[];
  /** The `column` of each of its `contents`. */
  readonly axisColumns: Partial<Record<Axis, string>>;
  /** Who the link records as having made its gestures. */
  readonly author: Author;
  /** The part of the link's selection that its gestures have made, or may change. */
  readonly ownSelection: CheckedSelection | undefined;
  selectRegion(region: Region): CheckedSelection | undefined;
  /** The stretch of an axis that some of its categories take up, if a selection of them is to be outlined. */
  rangeOf?(axis: Axis, categories: unknown[]): Range | undefined;
  selectHit?(hit: Hit): CheckedSelection | undefined;
  /** A selection of the kind that its gestures make, for other views to warm up with. */
  sampleSelection(): CheckedSelection | undefined;
}

export interface Plot extends ReactiveElement {
  readonly link?: Link;
  /** Its link, or else a group of its own. */
  readonly selectionGroup: SelectionGroup;
  readonly layers: Layer[];
  /** The layer whose rows gestures select. */
  readonly selectable: Layer | undefined;
  readonly view: FullView | undefined;
  readonly zoomed: Partial<Ranges>;
  /** Whether a gesture is moving its view. */
  readonly isMoving: boolean;
  readonly rendered: Promise<void>;
  /** The pixel ratio while it is being saved. */
  exportRatio?: number;
  /** What its layers put along an axis. */
  contentsOf(axis: PlotAxis): AxisContent[];
  /** The view with the y axis that a layer uses. */
  viewOf(layer: Layer | undefined): FullView | undefined;
  /** Of the frame, in CSS pixels. */
  lengthOf(axis: Axis): number;
  /** Zooms without telling the plots that are linked to it. */
  followZoom(zoomed: Partial<Ranges>): void;
}

export interface LinkSettings {
  axes: 'auto' | 'xy' | 'x' | 'y' | 'none';
  unselected: 'grey' | 'scaled' | 'hide';
  timeZone?: TimeZone;
}

/** The views that follow one selection. */
export interface SelectionGroup {
  readonly settings: LinkSettings;
  readonly views: Set<LinkedView>;
  readonly plots: Set<Plot>;
  selection: Selection | null;
  select(selection: Selection | null): void;
  /** What filters a view's table, leaving out what was selected in the plot `except`. */
  selectionsFor(view: DataOwner, table: Table, except?: object): CheckedSelection[];
  ownedBy(author: Author): CheckedSelection | undefined;
  setOwned(author: Author, selection: CheckedSelection | undefined): void;
  /** Prepares for a layer's gestures, or else for more changes like the selection's last. It never rejects. */
  prepareBrush(layer?: Layer): Promise<void>;
  /** A view has begun or finished some work. */
  viewChanged?(): void;
}

export interface Link extends DataOwner, SelectionGroup {
  /** The link around this one. */
  readonly link?: Link;
  readonly error?: PixelfoldError;
  readonly rendered: Promise<void>;
}

/** What has a state to save and restore: zooms, a selection and parameters. */
export interface Stateful {
  readonly plots: Map<string, Plot>;
  readonly link?: Link;
  readonly params?: AnyParam;
}

export interface App extends HTMLElement {
  /** What has been built from its document. */
  readonly assembly?: Stateful & {
    document: AppDocument;
    sources: ReadonlyMap<string, DataLoader & { slicing: Record<string, unknown> }>;
  };
  /** Of the archive that it has opened, if any. */
  readonly metadata?: Record<string, unknown>;
  readonly link?: Link;
  readonly rendered: Promise<void>;
}
