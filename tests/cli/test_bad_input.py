import pytest


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("count -d 2 -q 3 -r 1", ["q = 3", "q <= 2"]),
        ("count -d 2 -q 1 -p 0 -r 1", ["p = 0", "1 <= p"]),
        ("count -d 2 -q 1 -r -1", ["r = -1", "0 <= r"]),
        ("count -d 2 -r 1", ["-q"]),
        ("count -d two -q 1 -r 1", ["'two'", "--help"]),
        ("count -d 2 -q 1 -r 1 --ordering best", ["'best'", "layers"]),
        ("formula -d 2 -q 3", ["q"]),
        ("formula -q 1 -p 0", ["p"]),
        ("formula -q 1 -r -1", ["r"]),
        ("sweep -d 2 -q 1 -r 3..1", ["upwards"]),
        ("sweep -d 2 -q 1 -r 1-3", ["1..8"]),
        ("sweep -d 2 -q 1 -r 1..3 -p 0", ["p = 0"]),
        ("fit missing.csv", ["missing.csv"]),
    ],
)
def test_bad_input_gets_one_line(run, line, words):
    result = run(line)
    result.assert_refused(*words)
    assert len(result.err.splitlines()) == 1
