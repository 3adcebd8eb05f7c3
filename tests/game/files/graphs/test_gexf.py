"""GEXF."""

import networkx as nx
import pytest
from sample_files import QUIRKY
from sheets import read

from game import InputError


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft"])
def test_gexf_from_networkx(version):
    assert read("\n".join(nx.generate_gexf(QUIRKY.to_networkx(), version=version))) == QUIRKY


def test_gexf_with_defaults_and_faults():
    text = """<gexf xmlns:viz="v"><graph><attributes class="node">
    <attribute id="t" title="Type"><default>false</default></attribute></attributes><nodes>
    <node id="0" label="tea"><attvalues><attvalue for="t" value="true"/></attvalues></node>
    <node id="1" label="ann"><viz:size value="3"/></node></nodes>
    <edges><edge source="0" target="1"/></edges></graph></gexf>"""
    assert read(text).edges() == [("ann", "tea")]
    with pytest.raises(InputError, match=r"line 5: .*'9', which is not a node"):
        read(text.replace('target="1"', 'target="9"'))
    with pytest.raises(InputError, match="entity"):
        read(f'<!DOCTYPE g [<!ENTITY a "b">]>{text}')
