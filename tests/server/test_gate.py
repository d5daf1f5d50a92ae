import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from endpoint.server.gate import Gate
from reasoner.errors import LimitError


def pass_through(gate, patience, order=None, name=None):
    with gate.entered(patience):
        if order is not None:
            order.append(name)


def test_waiting_threads_enter_in_order_and_the_rest_are_refused():
    gate, order = Gate(1, 3, "busy"), []
    with ThreadPoolExecutor(3) as pool, gate.entered(0):
        for place in range(3):
            pool.submit(pass_through, gate, None, order, place)
            while len(gate._queue) <= place:
                time.sleep(0.005)
        with pytest.raises(LimitError, match="busy"):
            pass_through(gate, None)
        assert order == []
    assert order == [0, 1, 2]


def test_neither_giving_up_nor_failing_loses_a_place():
    gate = Gate(1, 1, "busy")
    for _ in range(3):
        with pytest.raises(KeyError), gate.entered(0):
            with pytest.raises(LimitError):
                pass_through(gate, 0.001)
            raise KeyError
