"""Changed values go into a user's text, and its comments stay."""

from pathlib import Path

import pytest
from support import STUDIES

from optiprop.reading.yaml_file import parse_yaml
from optiprop.reading.yaml_rewrite import rewritten


def data_of(text):
    return parse_yaml(text, Path("study.yaml")).data


@pytest.mark.parametrize("file", sorted(set(STUDIES.glob("*.yaml")) - {STUDIES / "victory.yaml"}), ids=lambda f: f.stem)
def test_one_new_value_changes_one_line_of_a_shipped_study(file):
    text = file.read_text()
    data = data_of(text)
    data["propeller"]["diameter"] = "1.23 m"
    before, after = text.splitlines(), rewritten(text, data).splitlines()
    changed = [new for old, new in zip(before, after, strict=True) if old != new]
    assert len(changed) == 1
    assert "diameter: 1.23 m" in changed[0]


def test_comments_stay_where_keys_come_and_go():
    text = "a:\n  x: 1   # of x\n  y: 2   # of y\n\n# Before b.\nb:\n  z: 3\n\n# Before c.\nc: 4\n"
    written = rewritten(text, {"a": {"x": "1"}, "b": {"z": "3", "w": "5 m"}, "c": "4"})
    assert written.startswith("a:\n  x: 1   # of x\n\n# Before b.\nb:\n  z: 3\n  w: 5 m\n\n# Before c.\nc: 4\n")
    assert "of y" in written


@pytest.mark.parametrize(
    "text",
    [
        "# Mine.\nWaterway: {depth: 4,5 m, width: 50 m}\n",
        "# Mine.\nwaterway:\n  depth:\t4,5 m\n  width: 50 m\n",
        "# Mine.\nother: &canal {depth: '4,5 m', width: 50 m}\nwaterway: *canal\n",
        "# Mine.\nother: &canal {depth: '4,5 m'}\nwaterway:\n  <<: *canal\n  width: 50 m\n",
        "# Mine.\n---\nname: 010\nx: [no, 1:30, 1e3, 2026-01-01, "
        "TRUE, 1.50]\nwaterway: {depth: '4,5 m', width: 50 m}\n",
    ],
)
@pytest.mark.parametrize("width", ["60,5 m", "a: b # c", "null", "true", "007"])
def test_text_as_people_type_it_keeps_its_other_values(text, width):
    data = data_of(text)
    data["waterway"]["width"] = width
    written = rewritten(text, data)
    assert data_of(written) == data
    assert written.startswith("# Mine.")
