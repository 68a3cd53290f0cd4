"""With both arrows and edges: the scheduler's log, and the choices that a user can notice."""

import logging
import random
import sys

import pytest

import hkmonoid as hk
import oracles

LOGGER = "hkmonoid.scheduler"
LEAF = "1->2->3->1, 3-4"
TAIL = "1->2->3->1, 3->4, 4-5"


def random_word(n, letters):
    return random.Random(0).choices(range(1, n + 1), k=letters)


def test_the_choices_are_logged_only_while_the_logger_listens(caplog, monkeypatch):
    monoid, logger, calls = hk.from_graph(TAIL), logging.getLogger(LOGGER), []
    with caplog.at_level(logging.DEBUG, LOGGER):
        monoid(random_word(5, 40))
    assert caplog.messages[0].startswith("question: the normal form of a word")
    assert "gluing along bridges: Closed after" in caplog.messages[-1]
    monkeypatch.setattr(logger, "debug", calls.append)
    monoid(random_word(5, 41))
    assert not calls


@pytest.mark.parametrize("letters", [10, 3000])
@pytest.mark.parametrize("method", ["isEnabledFor", "debug"])
def test_what_a_signal_raises_inside_the_logger_ends_the_call(caplog, monkeypatch, method, letters):
    def interrupt(_):
        monkeypatch.undo()
        raise TimeoutError

    monoid, word = hk.from_graph(TAIL), [1, 2, 3, 4, 5, *random_word(5, letters)]
    with caplog.at_level(logging.DEBUG, LOGGER), pytest.raises(TimeoutError):
        monkeypatch.setattr(logging.getLogger(LOGGER), method, interrupt)
        monoid(word)
    assert monoid(word[:9]).length >= 5


def test_a_long_word_gets_the_completion_at_once(caplog):
    word, monoid = random_word(4, 300), hk.from_graph(LEAF)
    reduce = oracles.knuth_bendix(4, monoid.arrows, edges=monoid.edges)
    with caplog.at_level(logging.DEBUG, LOGGER):
        found = monoid.reduce(word)
    assert found == reduce(word)
    assert caplog.messages[1].startswith("early completion")
    assert not any("table of divisors" in message for message in caplog.messages)


def test_a_walker_is_logged_and_gets_the_completion_early(caplog):
    word, monoid = random_word(4, 3000), hk.from_graph(LEAF)
    reduce = oracles.knuth_bendix(4, monoid.arrows, edges=monoid.edges)
    with caplog.at_level(logging.DEBUG, LOGGER):
        lengths = monoid.walker().scan(word)
    assert lengths[-1] == len(reduce(word))
    assert "the walker's table of divisors" in caplog.messages[0]
    assert caplog.messages[-1].startswith("early completion") and len(caplog.messages) < 100


def test_a_short_search_does_not_import_the_completion(monkeypatch):
    monkeypatch.delitem(sys.modules, "libsemigroups_pybind11", raising=False)
    hk.from_graph(LEAF)([1, 2, 3, 4] * 10)
    assert "libsemigroups_pybind11" not in sys.modules


def test_a_quadratic_table_gets_the_room_to_close(monkeypatch):
    monkeypatch.setitem(sys.modules, "libsemigroups_pybind11", None)
    tight, roomy = (hk.from_graph("1-2, 2-3, 1-3, 1->4") for _ in range(2))
    tight.budget, word = 100_000, random_word(4, 3000)
    assert tight.reduce(word) == roomy.reduce(word)


@pytest.mark.parametrize("side", ["left", "right", "both"])
def test_listed_divisors_are_closed_under_dividing_products(side):
    """Each divisor is reached from a shorter one by a letter on the right, or for a right divisor
    on the left, and `divides` has a method of its own."""
    monoid = hk.from_graph(TAIL)
    y = monoid([1, 2, 3, 4, 5, 3, 2, 1])
    listed = list(y.divisors(side))
    longer = {g * x if side == "right" else x * g for x in listed for g in monoid.generators}
    assert set(listed) == {x for x in longer | {monoid.identity} if x.divides(y, side)}
    assert len(set(listed)) == len(listed) > 40


def test_divisors_are_listed_within_a_part_of_the_graph():
    whole, part = hk.from_graph("1-2, 2->3, 3->4->5->3, 5-6, 7-8"), hk.from_graph(LEAF)
    found = whole([3, 4, 5, 6, 3, 5]).divisors("both")
    expected = part([1, 2, 3, 4, 1, 3]).divisors("both")
    assert {x.word() for x in found} == {tuple(a + 2 for a in x.word()) for x in expected}
