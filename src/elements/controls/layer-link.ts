import type { ReactiveController, ReactiveElement } from 'lit';
import type { Table } from '../../core/table/table.js';
import { isRecord } from '../../core/util.js';
import { quote } from '../../core/errors.js';
import { OptionPath, type Schema } from '../../core/options/schema.js';

/** All that controls know of a layer, besides its 'pf-internal-change' event. */
export interface Layer extends HTMLElement {
  readonly schema: Schema;
  readonly table: Table | undefined;
  readonly dataLoader?: { readonly value: unknown };
}

type Host = ReactiveElement & { for?: string | HTMLElement };

/** Follows the layer that its host's `for` names, which may come later, be replaced or go. */
export class LayerLink implements ReactiveController {
  readonly #host: Host;
  readonly #observer = new MutationObserver(() => this.#find() !== this.#element && this.#refresh());
  readonly #refresh = (): void => this.#host.requestUpdate();
  #element?: HTMLElement;

  constructor(host: Host) {
    this.#host = host;
    host.addController(this);
  }

  /** Undefined while the layer may yet come. Throws if `for` names something else, or nothing. */
  get layer(): Layer | undefined {
    const element = this.#element;
    if (element && 'schema' in element && isRecord(element.schema)) return element as Layer;
    const isComing = element ? !element.matches(':defined') : document.readyState === 'loading';
    if (!this.#host.for || !this.#host.isConnected || isComing) return undefined;
    const path = new OptionPath('invalid-option', this.#host.localName, 'for');
    if (element) return path.fail(`must name a layer such as <pf-points>, not a <${element.localName}>.`);
    return path.fail(`must be a layer's id, but no element has the id ${quote(this.#host.for)}.`);
  }

  hostConnected(): void {
    if (document.readyState === 'loading')
      document.addEventListener('DOMContentLoaded', this.#refresh, { once: true });
    this.#refresh();
  }

  hostUpdate(): void {
    this.#observer.disconnect();
    if (!this.#host.isConnected) return;
    if (this.#host.for && typeof this.#host.for === 'string')
      this.#observer.observe(this.#host.getRootNode(), {
        subtree: true,
        childList: true,
        attributeFilter: ['id'],
      });
    this.#follow(this.#find());
  }

  hostDisconnected(): void {
    this.#observer.disconnect();
    this.#follow(undefined);
  }

  #find(): HTMLElement | undefined {
    const target = this.#host.for;
    if (typeof target !== 'string') return target instanceof HTMLElement ? target : undefined;
    return (this.#host.getRootNode() as Document | ShadowRoot).getElementById(target) ?? undefined;
  }

  #follow(element: HTMLElement | undefined): void {
    if (element === this.#element) return;
    this.#element?.removeEventListener('pf-internal-change', this.#refresh);
    this.#element = element;
    element?.addEventListener('pf-internal-change', this.#refresh);
    if (element?.matches(':not(:defined)'))
      void customElements.whenDefined(element.localName).then(this.#refresh);
  }
}
