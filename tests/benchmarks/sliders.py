"""How the benchmarks move a slider: a hundredth of its range at a time, or one step, toward the side with room."""

import math


def visible_sliders(lab):
    return {
        key: widget
        for key, widget in lab.controls.items()
        if hasattr(widget, "readout") and widget.layout.display != "none"
    }


def _position(slider):
    return math.log(slider.value, slider.base) if hasattr(slider, "base") else slider.value


def moves_upward(slider):
    return (_position(slider) - slider.min) / (slider.max - slider.min) < 0.6


def places(slider, count):
    """The next values along the way. A slider of few steps ends early."""
    stride = max(slider.step, (slider.max - slider.min) / 100) * (1 if moves_upward(slider) else -1)
    ahead = [_position(slider) + move * stride for move in range(1, count + 1)]
    return [slider.base**at if hasattr(slider, "base") else at for at in ahead if slider.min <= at <= slider.max]
