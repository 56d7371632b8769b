// A pyramid's shape: a tree over consecutive primitives, each node of which stands for all those below it.

/** A node has this many children. Its cells are then about twice as wide and as high as theirs. */
const FAN = 4;

/** Its tiers, from the leaves up to the root. A node is undefined where its primitives could not be merged. */
export type Tree<Node> = (Node | undefined)[][];

/** About what a JavaScript engine needs for a node, besides the contents of its arrays. */
export const NODE_BYTES = 640;

export function nodeCount(leaves: number): number {
  return leaves > 1 ? leaves + nodeCount(Math.ceil(leaves / FAN)) : leaves;
}

export function* buildTree<Node>(
  leaves: number,
  leafAt: (leaf: number) => Node | undefined,
  join: (children: Node[]) => Node | undefined,
): Generator<void, Tree<Node>> {
  const tree: Tree<Node> = [[]];
  for (let leaf = 0; leaf < leaves; leaf++) yield void tree[0].push(leafAt(leaf));
  for (let below = tree[0]; below.length > 1; below = tree[tree.length - 1]) {
    const tier: (Node | undefined)[] = [];
    for (let first = 0; first < below.length; first += FAN) {
      const children = below.slice(first, first + FAN);
      yield void tier.push(children.every((child) => child !== undefined) ? join(children) : undefined);
    }
    tree.push(tier);
  }
  return tree;
}

/** Offers nodes to `take`, with the number of their leaves, from the root down. Returns the leaves under none that it took, ascending. */
export function descend<Node>(tree: Tree<Node>, take: (node: Node, leaves: number) => boolean): number[] {
  const left: number[] = [];
  const visit = (tier: number, place: number): void => {
    if (place >= tree[tier].length) return;
    const node = tree[tier][place];
    const first = place * FAN ** tier;
    if (node !== undefined && take(node, Math.min(FAN ** tier, tree[0].length - first))) return;
    if (tier === 0) left.push(place);
    else for (let child = 0; child < FAN; child++) visit(tier - 1, FAN * place + child);
  };
  visit(tree.length - 1, 0);
  return left;
}

export function bytesOfTree<Node>(tree: Tree<Node>, bytesOf: (node: Node) => number): number {
  return tree.flat().reduce((sum: number, node) => sum + (node ? NODE_BYTES + bytesOf(node) : 0), 0);
}
