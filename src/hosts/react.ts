// The elements as React components, with their properties as props and their events as handlers.
import { createComponent, type EventName, type ReactWebComponent } from '@lit/react';
import * as React from 'react';
import type { EventDetails } from '../elements/events.js';
import * as elements from '../elements/index.js';

type Events = {
  [
    Name in keyof EventDetails as Name extends `pf-${infer Word}` ? `on${Capitalize<Word>}` : never
  ]: EventName<CustomEvent<EventDetails[Name]>>;
};

const EVENTS = {
  onError: 'pf-error',
  onProgress: 'pf-progress',
  onRender: 'pf-render',
  onRange: 'pf-range',
  onHover: 'pf-hover',
  onSize: 'pf-size',
  onPointer: 'pf-pointer',
  onTap: 'pf-tap',
  onSelection: 'pf-selection',
} satisfies Record<keyof Events, keyof EventDetails> as Events;

type PlayerEvents = Events & Record<'onPlay' | 'onPause', EventName>;

function wrap<E extends HTMLElement, Handlers extends Events = Events>(
  name: string,
  elementClass: new () => E,
  events = EVENTS as Handlers,
): ReactWebComponent<E, Handlers> {
  return createComponent({
    react: React,
    tagName: `pf-${name}`,
    elementClass,
    events,
    displayName: name[0].toUpperCase() + name.slice(1),
  });
}

export const App = wrap('app', elements.AppElement);
export const Plot = wrap('plot', elements.PlotElement);
export const Link = wrap('link', elements.LinkElement);
export const Column = wrap('column', elements.ColumnElement);
export const Points = wrap('points', elements.PointsElement);
export const Lines = wrap('lines', elements.LinesElement);
export const Area = wrap('area', elements.AreaElement);
export const Segments = wrap('segments', elements.SegmentsElement);
export const Rectangles = wrap('rectangles', elements.RectanglesElement);
export const Spikes = wrap('spikes', elements.SpikesElement);
export const Trimesh = wrap('trimesh', elements.TrimeshElement);
export const Polygons = wrap('polygons', elements.PolygonsElement);
export const Quadmesh = wrap('quadmesh', elements.QuadmeshElement);
export const Image = wrap('image', elements.ImageElement);
export const Contours = wrap('contours', elements.ContoursElement);
export const Vectors = wrap('vectors', elements.VectorsElement);
export const Graph = wrap('graph', elements.GraphElement);
export const Histogram = wrap('histogram', elements.HistogramElement);
export const Bars = wrap('bars', elements.BarsElement);
export const Density = wrap('density', elements.DensityElement);
export const Density2d = wrap('density2d', elements.Density2dElement);
export const Heatmap = wrap('heatmap', elements.HeatmapElement);
export const Traces = wrap('traces', elements.TracesElement);
export const Rule = wrap('rule', elements.RuleElement);
export const Text = wrap('text', elements.TextElement);
export const Tiles = wrap('tiles', elements.TilesElement);
export const Table = wrap('table', elements.TableElement);
export const Controls = wrap('controls', elements.ControlsElement);
export const Facets = wrap('facets', elements.FacetsElement);
export const Matrix = wrap('matrix', elements.MatrixElement);
export const Player = wrap('player', elements.PlayerElement, {
  ...EVENTS,
  onPlay: 'play',
  onPause: 'pause',
} as PlayerEvents);
