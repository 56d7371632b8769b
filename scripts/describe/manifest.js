// The custom-elements manifest, from which editors complete tags and attributes.

export const kebabCase = (name) => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** Elements without a picture of their own send only errors. */
const eventsOf = (tag, events) =>
  tag === 'pf-column'
    ? []
    : /controls|player|table/.test(tag)
      ? events.filter(({ name }) => name === 'pf-error')
      : events;

export function manifestOf({ elements, events }) {
  const common = ({ docs, text, fallback }) => ({
    description: docs || undefined,
    type: { text },
    default: JSON.stringify(fallback),
  });
  const declarations = elements.map(({ className, tag, docs, options, members }) => ({
    kind: 'class',
    name: className,
    tagName: tag,
    customElement: true,
    description: docs || undefined,
    attributes: options.map((option) => ({
      name: kebabCase(option.name),
      fieldName: option.name,
      ...common(option),
    })),
    members: [
      ...options.map((option) => ({
        kind: 'field',
        name: option.name,
        attribute: kebabCase(option.name),
        ...common(option),
      })),
      ...members.map((member) =>
        member.isMethod
          ? { kind: 'method', name: member.name, description: member.docs || undefined }
          : { kind: 'field', name: member.name, ...common(member) },
      ),
    ],
    events: eventsOf(tag, events).map((event) => ({
      name: event.name,
      ...common({ ...event, text: `CustomEvent<${event.text}>` }),
    })),
  }));
  const path = 'dist/elements.js';
  const exports = elements.flatMap(({ className, tag }) => [
    { kind: 'js', name: className, declaration: { name: className, module: path } },
    { kind: 'custom-element-definition', name: tag, declaration: { name: className, module: path } },
  ]);
  return { schemaVersion: '2.1.0', modules: [{ kind: 'javascript-module', path, declarations, exports }] };
}
