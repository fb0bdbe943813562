"""A multifrontal solve on dictionaries that counts its subtractions one at a time."""

from collections import Counter, defaultdict

import numpy as np

LOAD = -1


def scalar_solve(tree, equations):
    numbers = equations.space.numbers.tolist()
    total = Counter(unknown for element in numbers for unknown in element)
    fronts = defaultdict(lambda: (defaultdict(float), Counter()))
    for element, leaf in enumerate(tree.leaves):
        entries, seen = fronts[leaf]
        seen.update(numbers[element])
        for (i, j), value in np.ndenumerate(equations.matrices[equations.space.kinds[element]]):
            entries[numbers[element][i], numbers[element][j]] = value
    subtractions, rows = 0, []
    for node, parent in enumerate(tree.parents):
        entries, seen = fronts.pop(node)
        for pivot in [unknown for unknown in seen if seen[unknown] == total[unknown]]:
            del seen[pivot]
            entries[pivot, LOAD] += equations.load[pivot]
            row = {j: entries[pivot, j] / entries[pivot, pivot] for j in (*seen, LOAD)}
            rows.append((pivot, row))
            for i in seen:
                for j in row:
                    entries[i, j] -= entries[i, pivot] * row[j]
                    subtractions += 1
        above, seen_above = fronts[parent]
        seen_above.update(seen)
        for i in seen:
            for j in (*seen, LOAD):
                above[i, j] += entries[i, j]
    x = np.zeros(len(total))
    for pivot, row in reversed(rows):
        x[pivot] = row.pop(LOAD) - sum(value * x[j] for j, value in row.items())
    return subtractions, x
