/** An element's ancestors, nearest first, through any shadow roots. */
export function* ancestorsOf(element: Element): Generator<Element> {
  for (let node: Element | null | undefined = element; ; yield node) {
    node = node.parentElement ?? (node.getRootNode() as Partial<ShadowRoot>).host;
    if (!node) return;
  }
}
