"""One measurement in a process of its own."""

from experiments.benchmark.measure import isolated


def test_what_a_measured_library_prints_stays_out_of_standard_output(capfd):
    row = isolated(eval, "__import__('os').write(1, b'noise') and {}")
    out, err = capfd.readouterr()
    assert list(row) == ["peak_mb"] and out == "" and "noise" in err
