import itertools
import threading

import pytest

from sections.threads import in_order, thread_count


def test_answers_keep_the_order_of_the_items():
    assert list(in_order(lambda x: x * x, range(200))) == [x * x for x in range(200)]
    assert list(in_order(abs, [])) == []


def test_only_a_few_items_are_taken_ahead():
    items = itertools.count()
    answers = in_order(abs, items)
    assert next(answers) == 0
    answers.close()
    assert next(items) <= 2 * thread_count() + 1


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_reaches_the_caller_without_waiting_for_other_items(error):
    release = threading.Event()

    def work(item):
        if item == 0:
            raise error
        release.wait()

    with pytest.raises(error):
        list(in_order(work, range(100)))
    release.set()


def test_a_nested_map_stays_in_its_thread():
    def strangers(_):
        return set(in_order(lambda _: threading.get_ident(), range(8))) - {threading.get_ident()}

    assert not any(in_order(strangers, range(4)))


def test_numba_num_threads_limits_the_pool(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    assert set(in_order(lambda _: threading.get_ident(), range(8))) == {threading.get_ident()}
