"""Each node holds the `k` contents that its cell asks for most, as far as they fit."""


class Policy:
    def __init__(self, context):
        self.nodes = context.nodes
        self.k = context.options.get("k", context.content_count)

    def place(self, problem):
        placement = [[] for _ in self.nodes]
        free = [node.storage for node in self.nodes]
        for cell, content, _ in sorted(problem.demand, key=lambda row: -row[2]):
            if len(placement[cell]) < self.k and problem.sizes[content] <= free[cell]:
                placement[cell].append(content)
                free[cell] -= problem.sizes[content]
        return placement
