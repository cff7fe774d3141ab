"""A placement policy: each node holds what its own users have asked for most, per byte.

Nodes, cells and contents are indexes. docs/own-policy.md in the jocad package lists all that a
policy is given. For a reactive cache, replace `place` with:

    def evict(self, offer):
        ...  # return contents from offer.held, enough to make room for offer.size
"""

from collections import defaultdict


class Policy:
    def __init__(self, context):
        """Called once for each replication."""
        self.nodes = context.nodes
        self.memory = context.options.get("memory", 0.5)
        self.scores = [defaultdict(float) for _ in self.nodes]

    def place(self, problem):
        """Called at the start and at every epoch. Returns a list of contents for each node."""
        for scores in self.scores:
            for content in scores:
                scores[content] *= self.memory
        total = sum(weight for _, _, weight in problem.demand)
        for cell, content, weight in problem.demand:
            self.scores[cell][content] += weight / total / problem.sizes[content]

        placement = []
        for node, scores in zip(self.nodes, self.scores):
            chosen, free = [], node.storage
            for content in sorted(scores, key=lambda content: (-scores[content], content)):
                if problem.sizes[content] <= free:
                    chosen.append(content)
                    free -= problem.sizes[content]
            placement.append(chosen)
        return placement
