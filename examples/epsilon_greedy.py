"""Fills each place with the best content so far, or with chance `epsilon` with a random one."""

from bandit import Bandit


class Policy(Bandit):
    def ranking(self, node, sizes):
        random = self.context.random
        epsilon = self.context.options.get("epsilon", 0.1)

        def hits_per_byte(content):
            arm = node, content
            return self.hits[arm] / max(1, self.epochs[arm]) / sizes[content], random()

        left = sorted(range(len(sizes)), key=hits_per_byte)
        while left:
            yield left.pop(int(random() * len(left)) if random() < epsilon else -1)
