import contextvars

import pytest

from igraph_dualdwc.runtime.caller_syntax import Placeholder, on_command_line, option, phrase


def as_the_command(function, *arguments, **keywords):
    context = contextvars.copy_context()
    context.run(on_command_line.set, True)
    return context.run(function, *arguments, **keywords)


@pytest.mark.parametrize(
    ("keyword", "value", "in_python", "as_flag"),
    [
        ("names", None, "names=", "--names"),
        ("weights", True, "weights=True", "--weights"),
        ("header", False, "header=False", "--no-header"),
        ("at_least", 0, "at_least=0", "--at-least 0"),
        ("max_bytes", Placeholder("N"), "max_bytes=N", "--max-bytes N"),
        ("only", ["a b", "-c"], 'only=["a b", "-c"]', "--only 'a b' --only=-c"),
        ("format", {"a.txt": "matrix"}, 'format={"a.txt": "matrix"}', "--format a.txt:matrix"),
    ],
)
def test_an_option_is_written_as_the_caller_types_it(keyword, value, in_python, as_flag):
    assert as_the_command(option, keyword, value) == as_flag
    assert option(keyword, value) == in_python


def test_wording_that_differs_between_the_two():
    assert as_the_command(option, "n_resamples", 99, flag="--resamples") == "--resamples 99"
    assert as_the_command(phrase, python="call", command="run") == "run"
    assert phrase(python="call", command="run") == "call"
