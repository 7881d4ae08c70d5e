"""From a slider's move to new pixels, in Chromium: the lab frame against plain `interact` on the same work.

python -m tests.benchmarks.slider_latency [--all] [LAB ...]

It moves the first slider of each lab, or with --all every one.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

import workbench as wb
from tests.benchmarks.sliders import moves_upward, visible_sliders
from tests.browser.jupyter import chromium, launched, run_notebook

MOVES = 10
TARGET = 0.25

# Move the handle by a hundredth of its range or one step, and wait until a new image has been decoded and painted.
TIME_ONE_MOVE = """async ([label, sign]) => {
    const stage = document.querySelector(".stage");
    const slider = [...stage.querySelectorAll(".widget-slider")].find(s => s.firstChild.textContent === label);
    const source = () => stage.querySelector("img")?.src;
    const before = source(), start = performance.now();
    const changed = new Promise(done => {
        const watcher = new MutationObserver(() => source() && source() !== before && (watcher.disconnect(), done(true)));
        watcher.observe(stage, {subtree: true, childList: true, attributes: true});
        setTimeout(done, 1500);
    });
    const control = slider.querySelector(".noUi-target").noUiSlider, {range, step} = control.options;
    control.set(control.get(true) + sign * Math.max(step, (range.max - range.min) / 100));
    if (!await changed) return null;
    await stage.querySelector("img").decode();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def median_latency(page, order, label, upward):
    page.locator(".order input").fill(order)
    page.locator(".order input").press("Enter")
    page.get_by_text(f"ready: {order}", exact=True).wait_for()
    page.wait_for_timeout(700)  # interact replaces its first picture
    page.locator(".stage img").scroll_into_view_if_needed()
    times = []
    for _ in range(MOVES):
        page.wait_for_timeout(60)
        times.append(page.evaluate(TIME_ONE_MOVE, [label, 1 if upward else -1]))
    return statistics.median([time for time in times if time] or [float("nan")])


def sliders(name):
    for key, widget in visible_sliders(wb.labs.catalog()[name]()).items():
        yield key, widget.description, moves_upward(widget)


def main(names, every):
    with tempfile.TemporaryDirectory() as scratch, launched(Path(scratch)) as server, chromium() as browser:
        cell = f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r})\n"
        cell += "from tests.benchmarks.stage import stage\nstage()"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, server.course / "stage.ipynb")
        page = run_notebook(browser, server, "stage.ipynb")
        print("| Lab | Slider | Frame (ms) | `interact` (ms) | Ratio |\n|---|---|---|---|---|")
        for name in names:
            for key, label, upward in list(sliders(name))[: None if every else 1]:
                ours, plain = (
                    median_latency(page, f"{name} {key} {mode}", label, upward) for mode in ("frame", "interact")
                )
                verdict = "" if ours / plain <= TARGET else " (misses)"
                print(f"| {name} | {key} | {ours:.0f} | {plain:.0f} | {ours / plain:.2f}{verdict} |", flush=True)


if __name__ == "__main__":
    main([name for name in sys.argv[1:] if name != "--all"] or wb.labs.catalog(), "--all" in sys.argv)
