// A document, checked and built.
import { checkVersion, DOCUMENT_VERSION, type AppDocument } from '../../io/app/document.js';
import { group } from '../../params/builders.js';
import type { AnyParam, Group } from '../../params/types.js';
import { quote } from '../../core/errors.js';
import { list, oneOrMore, recordOf, text } from '../../core/options/types.js';
import { checkOptions, defaulted, optional, OptionPath, type Option } from '../../core/options/schema.js';
import type { LinkElement } from '../link/link.js';
import type { Stateful } from '../contracts.js';
import { applyState, plotsIn } from '../save/view-state.js';
import { within } from '../shared/located.js';
import { anything } from '../shared/properties.js';
import { Flows } from './flows.js';
import { lookUp, record, setOptions } from './options.js';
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
    const path = new OptionPath('invalid-option', 'pf-app');
    checkVersion(given, DOCUMENT_VERSION, new OptionPath('bad-file', 'pf-app', 'document'));
    const {
      sources,
      parameters: declared,
      pipelines,
      columns,
      link,
      views,
      layout,
      state,
    } = checkOptions(documentSchema, given, path);
    this.document = given as AppDocument;
    const parameters = new Map(
      Object.entries(declared).map(([name, own]) => [name, parameterOf(own, path.at('parameters').at(name))]),
    );
    this.params = within(path.at('parameters'), () => group(Object.fromEntries(parameters)));
    this.flows = new Flows(sources, pipelines, parameters, path);

    setOptions(this.link, link, parameters, path.at('link'));
    for (const [name, options] of Object.entries(columns)) {
      const column = this.link.appendChild(document.createElement('pf-column'));
      setOptions(column, { ...options, name }, parameters, path.at('columns').at(name));
    }
    const builder = new Views(this.flows, parameters);
    for (const [name, options] of Object.entries(views)) {
      const view = builder.view(options, path.at('views').at(name));
      view.part.add('view');
      view.dataset.view = name;
      this.views.set(name, view);
    }
    this.#arrange(layout ?? [...this.views.keys()].map((name) => [name]), path.at('layout'));
    if (state !== undefined) applyState(this, state, path.at('state'));
  }

  get sources(): Flows['sources'] {
    return this.flows.sources;
  }

  get plots(): Stateful['plots'] {
    return plotsIn(this.link);
  }

  #arrange(rows: string[][], path: OptionPath): void {
    for (const [i, names] of rows.entries()) {
      const row = this.link.appendChild(Object.assign(document.createElement('div'), { className: 'row' }));
      row.part.add('row');
      for (const name of names) {
        const view = lookUp(this.views, name, 'view', path.at(i));
        if (view.parentNode) path.at(i).fail(`has ${quote(name)} again. A view has one place.`);
        row.append(view);
      }
    }
  }
}
