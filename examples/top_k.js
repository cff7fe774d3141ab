// Each node holds the `k` contents that its cell asks for most, as far as they fit.

/** @type {import('jocad').PolicyFactory<{ k?: number }>} */
export default ({ nodes, options: { k = Infinity } }) => ({
  place({ demand, sizes }) {
    const placement = nodes.map(() => []);
    const free = nodes.map((node) => node.storage);
    for (const [cell, content] of [...demand].sort((a, b) => b[2] - a[2])) {
      if (placement[cell].length >= k || sizes[content] > free[cell]) continue;
      placement[cell].push(content);
      free[cell] -= sizes[content];
    }
    return placement;
  },
});
