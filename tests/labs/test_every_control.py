"""Every control of every lab, driven to its ends and through its options."""

from unittest.mock import patch

import ipywidgets as widgets

from tests.labs.driving import assert_sound, settings_of


def test_a_result_or_a_sentence_and_a_script_that_runs(lab):
    paint = lab._picture.paint
    for name, widget in lab.controls.items():
        start = lab._state()
        # Pixels are most of the cost. They are kept for extreme numbers and hostile text, which could break them.
        if isinstance(widget, widgets.Dropdown | widgets.Combobox | widgets.Checkbox):
            lab._picture.paint = lambda: b""
        for value in settings_of(widget):
            widget.value = value
            assert_sound(lab, (name, value))
        with patch.object(lab, "_update"):  # the start need not be computed between two controls
            lab._load(start)
        lab._picture.paint = paint
    lab._update()
    assert lab.error is None
