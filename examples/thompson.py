"""Thompson sampling, with a gamma prior on each content's Poisson rate of hits per epoch."""

import random

from bandit import Bandit


class Policy(Bandit):
    def __init__(self, context):
        super().__init__(context)
        self.generator = random.Random(context.seed)
        # The prior: so many hits in a tenth of an epoch. More makes it explore more.
        self.prior = context.options.get("prior", 0.5)

    def ranking(self, node, sizes):
        def draw(content):
            arm = node, content
            shape, rate = self.prior + self.hits[arm], 0.1 + self.epochs[arm]
            return self.generator.gammavariate(shape, 1 / rate) / sizes[content]

        return sorted(range(len(sizes)), key=draw, reverse=True)
