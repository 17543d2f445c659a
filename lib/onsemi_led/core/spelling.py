"""Finds what a misspelt name was meant to be."""


def nearest(typed: str, names: "list[str]", count: int) -> "list[str]":
    typed = typed[:24]  # no name is longer, and a long text would take seconds
    return [name for _, name in sorted((_distance(typed, name), name) for name in names)[:count]]


def probably_meant(typed: str, names: "list[str]") -> "list[str]":
    """The names that `typed` is a likely slip for. Of those, only the nearest are returned."""
    typed = typed.lower()
    # Tab at the REPL asks about thousands of names, so rule most of them out before the slow comparison.
    alike = [name for name in names if name[0].lower() == typed[:1] and len(set(typed) - set(name.lower())) <= 1]
    slips = [(_distance(typed, name.lower()), name) for name in alike if is_slip_for(typed, name.lower())]
    return [name for distance, name in slips if distance == min(slips)[0]]


def is_slip_for(typed: str, name: str) -> bool:
    """Whether `typed` is that name in another case, cut short, or with a letter wrong: two in a long name."""
    typed = typed.lower()
    return (len(typed) >= 3 and name.startswith(typed)) or _distance(typed, name) <= (2 if len(name) >= 8 else 1)


def _distance(one: str, other: str) -> int:
    """How many letters must be added, dropped, changed or swapped with the next."""
    above_that = above = list(range(len(other) + 1))
    for i, letter in enumerate(one):
        row = [i + 1]
        for j, counterpart in enumerate(other):
            cost = min(above[j + 1] + 1, row[j] + 1, above[j] + (letter != counterpart))
            if i and j and letter == other[j - 1] and one[i - 1] == counterpart:
                cost = min(cost, above_that[j - 1] + 1)
            row.append(cost)
        above_that, above = above, row
    return above[-1]
