"""What the two bandits share. A content is an arm, and a node sees only the hits of its own.

Neither reads `problem.demand`, so a content that a node has never held is unknown to it.
"""

from collections import Counter


class Bandit:
    def __init__(self, context):
        self.context = context
        self.hits = Counter()
        self.epochs = Counter()

    def place(self, problem):
        for node, content, count in problem.last.hits:
            self.hits[node, content] += count
        if problem.last.requests > 0:
            for node, contents in enumerate(problem.current):
                self.epochs.update((node, content) for content in contents)
        return [self.fill(node, problem.sizes) for node in range(len(self.context.nodes))]

    def fill(self, node, sizes):
        chosen, free = [], self.context.nodes[node].storage
        for content in self.ranking(node, sizes):
            if sizes[content] <= free:
                chosen.append(content)
                free -= sizes[content]
        return chosen

    def ranking(self, node, sizes):
        """All contents, in the order in which the node takes them."""
        raise NotImplementedError
