// Console warnings about markup that has no effect.
import type { ReactiveElement } from 'lit';
import { quote, suggest } from '../../core/errors.js';

const warned = new Set<string>();

/** Once a page, so that copies of an element and its later updates add nothing. */
export function warnOnce(element: Element, problem: string): void {
  const message = `${element.localName}: ${problem}`;
  if (!warned.has(message)) console.warn(message);
  warned.add(message);
}

/** Global attributes without a property of their name, and those of ARIA, of data and of frameworks. */
const FOREIGN =
  /[^\w-]|^_|^(aria|data|v|ng|hx|svelte|astro)-|^(on|item)[a-z]|^(class|is|key|ref|role|exportparts|xmlns|defer-hydration)$|^x-(data|init|show|ref|cloak|model|effect|transition|ignore|id)$/;

function isGlobal(attribute: string): boolean {
  for (const name in HTMLElement.prototype) if (name.toLowerCase() === attribute) return true;
  return false;
}

function checkAttribute(element: Element, name: string): void {
  const known = (element.constructor as typeof ReactiveElement).observedAttributes;
  if (known.includes(name) || FOREIGN.test(name) || isGlobal(name) || !element.hasAttribute(name)) return;
  const isProperty =
    (element.constructor as typeof ReactiveElement).elementProperties.get(name)?.attribute === false;
  const advice = isProperty ? 'Set the property of that name.' : suggest(name, known);
  warnOnce(element, `has no attribute ${quote(name)}. ${advice}`);
}

let observer: MutationObserver | undefined;

/** Warns of the attributes that an element does not know, now and as they are set. */
export function checkAttributes(element: Element): void {
  for (const name of element.getAttributeNames()) checkAttribute(element, name);
  observer ??= new MutationObserver((changes) => {
    for (const { target, attributeName } of changes)
      if (attributeName !== 'style') checkAttribute(target as Element, attributeName ?? '');
  });
  observer.observe(element, { attributes: true });
}
