"""The paper's maps as plain loops in Numba. Positions and letters count from 1, as in the paper.

A function for one element takes arrays and gives arrays. A function for many fills a table row by
row, and takes couples that are padded with zeros. None of them checks its input.
"""

from __future__ import annotations

from typing import Any

import numba
import numpy as np

inlined = numba.njit(inline="always")


@inlined
def complete(a: Any, b: Any, count: int, ends: Any, is_taken: Any) -> None:
    """The completion map in L_n: the other strands join the free places in order."""
    for t in range(count):
        ends[a[t] - 1], is_taken[b[t]] = b[t], True
    free = 1
    for start in range(len(ends)):
        if ends[start] == 0:
            while is_taken[free]:
                free += 1
            ends[start] = free
            free += 1


@numba.njit
def completion(a: Any, b: Any, m: int) -> Any:
    ends = np.zeros(m, np.int64)
    complete(a, b, len(a), ends, np.zeros(m + 1, np.bool_))
    return ends


@numba.njit
def completions(a: Any, b: Any, m: int) -> Any:
    ends, is_taken = np.zeros((len(a), m), np.int64), np.zeros(m + 1, np.bool_)
    for row in range(len(a)):
        is_taken[:] = False
        complete(a[row], b[row], terms(a[row]), ends[row], is_taken)
    return ends


@inlined
def terms(row: Any) -> int:
    count = 0
    while count < len(row) and row[count]:
        count += 1
    return count


@inlined
def wind(a: Any, ends: Any, count: int, m: int, word: Any, length: int) -> None:
    """The spiral map, by the paper's induction from the end of the word. It uses up `ends`."""
    while count:
        first = count - 1
        while first and ends[first - 1] == ends[first] - 1:
            first -= 1
        for t in range(first, count):
            ends[t] -= 1
            length -= 1
            word[length] = ends[t] if ends[t] <= m else (ends[t] - 1) % m + 1
        while count and ends[count - 1] == a[count - 1]:
            count -= 1


@numba.njit
def spiral(a: Any, b: Any, m: int) -> Any:
    word = np.empty(b.sum() - a.sum(), np.int64)
    wind(a, b.copy(), len(a), m, word, len(word))
    return word


@numba.njit
def spirals(a: Any, b: Any, m: int) -> Any:
    lengths = np.empty(len(a), np.int64)
    for row in range(len(a)):
        lengths[row] = b[row].sum() - a[row].sum()
    words, ends = np.zeros((len(a), lengths.max()), np.uint8), np.empty(m, np.int64)
    for row in range(len(a)):
        count = terms(a[row])
        for t in range(count):
            ends[t] = b[row, t]
        wind(a[row], ends, count, m, words[row], lengths[row])
    return words


@inlined
def right_strands(state: Any, a: Any, b: Any) -> int:
    """Each value of a state of L_n starts a strand, which ends where that value occurs last."""
    count, m = 0, len(state)
    for place in range(m):
        if state[place] <= place and (place == m - 1 or state[place + 1] != state[place]):
            a[count], b[count] = state[place], place + 1
            count += 1
    return count


@numba.njit
def couple(state: Any) -> Any:
    a, b = np.empty(len(state), np.int64), np.empty(len(state), np.int64)
    count = right_strands(state, a, b)
    return a[:count], b[:count]


@numba.njit
def couples(states: Any) -> Any:
    shape = len(states), states.shape[1] - 1
    a, b = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    for row in range(len(states)):
        right_strands(states[row], a[row], b[row])
    return a, b


@numba.njit
def word(state: Any) -> Any:
    a, b = couple(state)
    return spiral(a, b, len(state))


@numba.njit
def permutation(state: Any) -> Any:
    a, b = couple(state)
    return completion(a, b, len(state))


@numba.njit
def state_of_couple(a: Any, b: Any, m: int) -> Any:
    state, least, t = np.empty(m, np.int64), m, len(a) - 1
    for place in range(m, 0, -1):
        if t >= 0 and b[t] == place:
            least, t = a[t], t - 1
        least = min(least, place)
        state[place - 1] = least
    return state


@numba.njit
def state_of_permutation(ends: Any) -> Any:
    state = np.empty(len(ends), np.int64)
    for start in range(len(ends)):
        state[ends[start] - 1] = start + 1
    for place in range(len(ends) - 2, -1, -1):
        state[place] = min(state[place], state[place + 1])
    return state


@inlined
def apply(tables: Any, letters: Any, state: Any) -> None:
    for i in letters:
        left, right = i - 1, i if i < len(state) else 0
        a, b = state[left], state[right]
        state[left], state[right] = tables[left, a, b, 0], tables[left, a, b, 1]


@numba.njit
def act_on_one(tables: Any, letters: Any, state: Any) -> Any:
    state = state.copy()
    apply(tables, letters, state)
    return state


@numba.njit
def act_on_many(tables: Any, letters: Any, states: Any) -> Any:
    states = states.copy()
    for row in range(len(states)):
        apply(tables, letters, states[row])
    return states


@numba.njit
def copy_on_many(letters: Any, states: Any) -> Any:
    """The faithful chain of C_n."""
    states, n = states.copy(), states.shape[1]
    for row in range(len(states)):
        for i in letters:
            if i < n:
                states[row, i] = states[row, i - 1]
            else:
                states[row, 0] = states[row, n - 1] + n
    return states
