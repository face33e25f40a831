import signal

import pytest

from igraph_dualdwc.igraph_workarounds.signals import defer_signals


def test_a_signal_that_is_held_back_arrives_afterwards():
    before, steps = signal.signal(signal.SIGINT, signal.default_int_handler), []
    try:
        with pytest.raises(KeyboardInterrupt), defer_signals():
            signal.raise_signal(signal.SIGINT)
            steps.append("finished")
        assert steps == ["finished"]
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_slow_call_is_left_interruptible():
    handler = signal.getsignal(signal.SIGINT)
    with defer_signals(steps=10**9):
        assert signal.getsignal(signal.SIGINT) is handler


def test_a_second_signal_is_not_lost_when_the_first_raises_an_error():
    seen = []
    before = signal.signal(signal.SIGTERM, lambda number, frame: seen.append(number))
    before_interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), defer_signals():
            signal.raise_signal(signal.SIGINT)
            signal.raise_signal(signal.SIGTERM)
        assert seen == [signal.SIGTERM]
    finally:
        signal.signal(signal.SIGTERM, before)
        signal.signal(signal.SIGINT, before_interrupt)
