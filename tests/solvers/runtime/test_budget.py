"""What a computation may spend, and how it stops."""

import signal

import pytest

from solvers import OutOfTime
from solvers.runtime.budget import Budget


def test_ctrl_c_before_there_is_an_order_is_no_input_error():
    def stopped():
        signal.raise_signal(signal.SIGINT)
        raise OutOfTime("no order yet")

    with pytest.raises(KeyboardInterrupt):
        Budget().run(stopped)
