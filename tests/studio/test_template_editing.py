"""Applying the page's changes to a template keeps all that the user wrote and did not change."""

import tomllib

import pytest

from bidilayout.studio.template_editing import apply_edits, parse_document

from ..helpers import RLM, hebrew

SOURCE = """# A card
size = [200, 100]  # points

[[text]]
text = "a"  # goes
[[text]]
text = 'b'  # stays
letter-spacing = 1.50
at = [1, 2]  # its place
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_edits_keep_comments_other_keys_and_line_endings(newline):
    source = SOURCE.replace("\n", newline)
    document = parse_document(source, "")
    assert apply_edits(source, document) == source

    del document["text"][0]
    document["text"][0]["at"] = [3, "4mm"]
    document["text"].append({"text": hebrew(f'A "{RLM}\\\n')})
    document |= {"dpi": 300, "qr": [{"text": "c", "size": 50}]}
    text = apply_edits(source, document)

    for unchanged_part in ("# A card", "# points", "'b'  # stays", "= 1.50", "# its place"):
        assert unchanged_part in text
    del document["text"][0]["_origin"]
    assert tomllib.loads(text) == document
    assert text.count("\n") == text.count(newline)


@pytest.mark.parametrize("written_box", ['[text]\ntext = "a"\n', 'text = [{text = "a"}]\n'])
def test_a_box_can_be_added_beside_a_single_or_inline_table(written_box):
    source = f"size = [9, 9]\n{written_box}"
    document = parse_document(source, "")
    document["text"].append({"text": "b"})
    assert tomllib.loads(apply_edits(source, document))["text"] == [{"text": "a"}, {"text": "b"}]


@pytest.mark.parametrize("removed_indices", [[0], [1], [2], [0, 1, 2]])
def test_removing_a_box_removes_its_comments_and_no_others(removed_indices):
    def without_removed(boxes):
        return [box for index, box in enumerate(boxes) if index not in removed_indices]

    top = "size = [9, 9]\n\n"
    written_boxes = [f'# about {name}\n[[text]]\ntext = "{name}"\n# inside {name}\nsize = 9\n\n' for name in "abc"]
    source = top + "".join(written_boxes)
    document = parse_document(source, "")
    document["text"] = without_removed(document["text"])
    assert apply_edits(source, document) == top + "".join(without_removed(written_boxes))


@pytest.mark.parametrize(
    "source",
    [
        "size = [9, 9]",
        "size = [9, 9]  # no line end",
        'size = [9, 9]\n[[text]]\ntext = "a"\nsize = 20',
        'size = [9, 9]\r\n[[text]]\r\ntext = "a"\r\n# the end',
        'size = [9, 9]\n[[text]]\ntext = "a"\n[[qr]]\ntext = "b"\n[[text]]\ntext = "c"',
    ],
)
def test_a_template_without_a_final_line_end_stays_valid(source):
    document = parse_document(source, "")
    assert apply_edits(source, document) == source
    expected = tomllib.loads(source)
    for values in (document, expected):
        values["dpi"] = 300
        values.setdefault("text", []).append({"text": "new"})
        values["text"][0]["color"] = "red"
        values["picture"] = [{"file": "a.png"}]
    assert tomllib.loads(apply_edits(source, document)) == expected
