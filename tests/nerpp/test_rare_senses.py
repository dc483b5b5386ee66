import io
import tarfile

from nerpp.model.storage import Model
from nerpp.training.rare_senses import completed
from nerpp.training.tables.propbank import Usage, read_usages

FRAMES = b"""<frameset><roleset id="run.03">
<example><text>The coat runs 40 dollars</text><propbank><rel relloc="2">runs</rel>
<arg type="ARG1" start="0" end="1"/><arg type="ARG2" start="3" end="4"/>
<arg type="ARGM-TMP" start="0" end="0"/></propbank></example>
<example><text>It runs [*T*]</text><propbank><rel relloc="1">runs</rel></propbank></example>
<example><text>It runs high</text><propbank><rel relloc="?">runs</rel></propbank></example>
</roleset></frameset>"""
COSTING = Usage(
    "run-03", "The coat runs 40 dollars".split(), [2], {":ARG1": range(2), ":ARG2": range(3, 5)}
)


def test_only_plain_examples_are_read(tmp_path):
    with tarfile.open(tmp_path / "propbank-frames.tar.gz", "w:gz") as archive:
        member = tarfile.TarInfo("frames/run.xml")
        member.size = len(FRAMES)
        archive.addfile(member, io.BytesIO(FRAMES))
    assert list(read_usages(tmp_path)) == [COSTING]


def test_propbanks_sense_and_roles_overrule_the_teacher(front_end):
    unfound = COSTING._replace(arguments={":ARG3": range(1)})
    (example,) = completed([COSTING, unfound], Model.open(), front_end)
    labels = [node.label for node in example.graph.nodes]
    edges = {(labels[source], role, labels[target]) for source, role, target in example.graph.edges}
    assert {("run-03", ":ARG1", "coat"), ("run-03", ":ARG2", "monetary-quantity")} <= edges
    assert example.silver
