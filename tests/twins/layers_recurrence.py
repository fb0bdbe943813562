"""The `layers` tree by plain recursion on integers, one node at a time.

A front is found by subtraction: the unknowns of a block, less those eliminated below its node.
Nothing is summed in closed form, and no symmetry between axes is used.
"""

from functools import cache
from itertools import product
from math import prod


@cache
def front_cost(a, b):
    return sum((b - i) * (b - i + 1) for i in range(1, a + 1))


def layers_counts(d, q, p, r):
    """(elements, dofs, front_operations) of a boundary mesh."""
    m = d - q
    element, layer, faces = (p + 1) ** d, (2 * p) ** m - p**m, (p + 1) ** m - p**m

    def grid(widths, shared, steps):
        return prod(w * steps + 1 - sum(ends) for w, ends in zip(widths, shared, strict=True))

    def inner(widths, shared, height):
        levels = sum(grid(widths, shared, 2**level * p) for level in range(1, height + 1))
        return levels * layer + grid(widths, shared, 2**height * p) * p**m

    free, ones, twos = ((False, False),) * q, (1,) * q, (2,) * q

    def whole(widths, height):
        return inner(widths, free, height) + grid(widths, free, p) * faces

    def node(children, unknowns, eliminated):
        """Each of `children`, and the result, is (elements, eliminated so far, cost)."""
        count, below, cost = map(sum, zip(*children, strict=True))
        return count, eliminated, cost + front_cost(eliminated - below, unknowns - below)

    def shell_elements(shared, root):
        for across in product((0, 1), repeat=m):
            for along in product((0, 1), repeat=q) if any(across) else ():
                private = prod(p - (side and not root) for side in across)
                private *= prod(p - ends[side] for ends, side in zip(shared, along, strict=True))
                yield 1, private, front_cost(private, element)

    @cache
    def block(widths, shared, height):
        if 2 not in widths:
            return cell(shared, height, False)
        axis = widths.index(2)
        low, high = shared[axis]
        narrow = (*widths[:axis], 1, *widths[axis + 1 :])
        halves = [
            block(narrow, (*shared[:axis], ends, *shared[axis + 1 :]), height)
            for ends in ((low, True), (True, high))
        ]
        return node(halves, whole(widths, height), inner(widths, shared, height))

    def cell(shared, height, root):
        if height == 0:
            private = element if root else inner(ones, shared, 0)
            return 1, private, front_cost(private, element)
        if root:
            outer = (2 * p + 1) ** q * ((2 * p + 1) ** m - (2 * p) ** m)
        else:
            outer = (p + 1) ** q * faces
        children = [block(twos, shared, height - 1)]
        if m:
            size = (2 * p + 1) ** q * layer + outer
            own = grid(twos, shared, p) * (layer - faces) + root * outer
            children.append(node(list(shell_elements(shared, root)), size, own))
        total = inner(ones, free, height) + outer
        return node(children, total, total if root else inner(ones, shared, height))

    return cell(free, r, True)
