"""`maxmin list`."""


def test_list_reads_the_registries(maxmin):
    names = {
        kind: [row["name"] for row in rows]
        for kind, rows in maxmin("list", "--json").json().items()
    }
    assert (
        "fano" in names["families"] and "peel" in names["strategies"] and "mtx" in names["formats"]
    )
