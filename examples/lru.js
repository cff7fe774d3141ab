// Least recently used: the same as the built-in `lru`, request by request.

/** @type {import('jocad').PolicyFactory} */
export default () => ({
  evict({ held, size, free }) {
    const victims = [];
    for (let at = 0, room = free; room < size; room += held[at++].size)
      victims.push(held[at].content);
    return victims;
  },
});
