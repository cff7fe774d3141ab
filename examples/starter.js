// A placement policy: each node holds what its own users have asked for most, per byte.
//
// Nodes, cells and contents are indexes. docs/own-policy.md in the jocad package lists all that a
// policy is given. For a reactive cache, replace `place` with:
//
//   evict(offer) { ... } // return contents from offer.held, enough to make room for offer.size

/**
 * Called once for each replication.
 * @type {import('jocad').PolicyFactory<{ memory?: number }>}
 */
export default ({ nodes, options: { memory = 0.5 } }) => {
  const scoresByNode = nodes.map(() => new Map());
  return {
    // Called at the start and at every epoch. Returns a list of contents for each node.
    place({ demand, sizes }) {
      for (const scores of scoresByNode)
        scores.forEach((score, content) => scores.set(content, score * memory));
      const total = demand.reduce((sum, [, , weight]) => sum + weight, 0);
      for (const [cell, content, weight] of demand) {
        const scores = scoresByNode[cell];
        scores.set(content, (scores.get(content) ?? 0) + weight / total / sizes[content]);
      }

      return nodes.map(({ storage }, node) => {
        const chosen = [];
        let free = storage;
        for (const [content] of [...scoresByNode[node]].sort(([a, x], [b, y]) => y - x || a - b)) {
          if (sizes[content] > free) continue;
          chosen.push(content);
          free -= sizes[content];
        }
        return chosen;
      });
    },
  };
};
