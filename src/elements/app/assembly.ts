// A document, checked and built.
import { checkVersion, DOCUMENT_VERSION, type AppDocument } from '../../app/document.js';
import { group } from '../../params/builders.js';
import type { AnyParam, Group } from '../../params/types.js';
import { quote } from '../../errors.js';
import { list, oneOrMore, recordOf, text } from '../../pipeline/kinds.js';
import { checkOptions, defaulted, optional, Place, type Option } from '../../pipeline/options.js';
import type { LinkElement } from '../link/link.js';
import { applyState, plotsIn, type Stateful } from '../save/view-state.js';
import { Flows } from './flows.js';
import { anything, lookUp, record, setOptions, within } from './options.js';
import { parameterOf } from './parameters.js';
import { Views } from './views.js';

type Named = Record<string, Record<string, unknown>>;

const named = (what: string): Option<Named, Named, 'defaulted'> => defaulted(recordOf(record, what), {});

const documentSchema = {
  $schema: optional(text),
  version: optional(anything),
  title: optional(text),
  sources: named('source'),
  parameters: named('parameter'),
  pipelines: named('pipeline'),
  columns: named('column'),
  link: defaulted(record, {}),
  views: named('view'),
  layout: optional(list(oneOrMore(text), 0)),
  state: optional(anything),
};

export class Assembly implements Stateful {
  readonly document: AppDocument;
  readonly link: LinkElement = document.createElement('pf-link');
  readonly params: Group<Record<string, AnyParam>>;
  readonly flows: Flows;
  readonly views = new Map<string, HTMLElement>();

  constructor(given: unknown) {
    const place = new Place('invalid-option', 'pf-app');
    checkVersion(given, DOCUMENT_VERSION, new Place('bad-file', 'pf-app', 'document'));
    const {
      sources,
      parameters: declared,
      pipelines,
      columns,
      link,
      views,
      layout,
      state,
    } = checkOptions(documentSchema, given, place);
    this.document = given as AppDocument;
    const parameters = new Map(
      Object.entries(declared).map(([name, own]) => [
        name,
        parameterOf(own, place.at('parameters').at(name)),
      ]),
    );
    this.params = within(place.at('parameters'), () => group(Object.fromEntries(parameters)));
    this.flows = new Flows(sources, pipelines, parameters, place);

    setOptions(this.link, link, parameters, place.at('link'));
    for (const [name, options] of Object.entries(columns)) {
      const column = this.link.appendChild(document.createElement('pf-column'));
      setOptions(column, { ...options, name }, parameters, place.at('columns').at(name));
    }
    const builder = new Views(this.flows, parameters);
    for (const [name, options] of Object.entries(views)) {
      const view = builder.view(options, place.at('views').at(name));
      view.part.add('view');
      view.dataset.view = name;
      this.views.set(name, view);
    }
    this.#arrange(layout ?? [...this.views.keys()].map((name) => [name]), place.at('layout'));
    if (state !== undefined) applyState(this, state, place.at('state'));
  }

  get plots(): Stateful['plots'] {
    return plotsIn(this.link);
  }

  #arrange(rows: string[][], place: Place): void {
    for (const [i, names] of rows.entries()) {
      const row = this.link.appendChild(Object.assign(document.createElement('div'), { className: 'row' }));
      row.part.add('row');
      for (const name of names) {
        const view = lookUp(this.views, name, 'view', place.at(i));
        if (view.parentNode) place.at(i).fail(`has ${quote(name)} again. A view has one place.`);
        row.append(view);
      }
    }
  }
}
