"""Least recently used: the same as the built-in `lru`, request by request."""


class Policy:
    def evict(self, offer):
        victims, room = [], offer.free
        for held in offer.held:
            if room >= offer.size:
                break
            victims.append(held.content)
            room += held.size
        return victims
