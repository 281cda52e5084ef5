"""Real clicks, after each of which the live graph must be the model's."""

import csv
import json
from pathlib import Path

import pytest

from durable_nb import Execution, instances
from durable_nb.pictures.geometry import curve
from durable_nb.pictures.scene import Scene, box_id

from .lab import elements, positions

RUN = Execution(instances.figure_1(), [("b", "y", "c", "x"), ("a", "x", "c", "z")])
SETUP = f"from durable_nb import *\nrun = Execution(instances.figure_1(), {RUN.cycles})"


def model(market):
    kinds = {"agent": "demand", "item": "supply"}
    return {f"{kinds[u[0]]} {box_id(u)} > {box_id(v)}" for u, v in market.edges()}


def words(widget):
    return " ".join(widget.inner_text().split())


@pytest.fixture
def shown(lab, request):
    """A function that runs these cells in a new notebook, and returns it with its widgets."""

    def run(*cells):
        opened = lab(f"notebooks/{request.node.name}.ipynb", [SETUP, *cells])
        notebook = opened.__enter__()
        request.addfinalizer(lambda: opened.__exit__(None, None, None))
        notebook.run_all()
        return notebook, *notebook.widgets.all()

    return run


def test_the_player(shown):
    notebook, player, other = shown("show(run)", "show(run)")
    places = positions(player)
    for button, step in ("Forward", 1), ("Forward", 2), ("Back", 1), ("Back", 0), ("Forward", 1):
        notebook.press(player, button)
        assert elements(player) == model(RUN.states[step]) and positions(player) == places
        assert elements(other) == model(RUN.market)
    assert elements(player, "edge.yellow") == model(RUN.states[1]) - {"supply item 'y' > agent 'b'"}
    notebook.slide(player.locator(".noUi-handle"), "End")
    assert elements(player) == model(RUN.states[2]) and "c gets 2" in words(player)
    assert notebook.errors() == []


def test_four_swaps_by_clicking(shown):
    notebook, board = shown("play(run.market)")
    for step, cycle in enumerate(RUN.cycles):
        for node in zip(["agent", "item"] * 2, cycle):
            notebook.click(board, box_id(node))
            assert elements(board) == model(RUN.states[step])
            assert box_id(node) in elements(board, "node.blue")
        notebook.click(board, box_id(("agent", cycle[0])))
        assert elements(board) == model(RUN.states[step + 1])
    assert "Your swaps: 4" in board.inner_text() and "Nobody could do better" in board.inner_text()

    notebook.press(board, "Undo")
    assert elements(board) == model(RUN.states[1])
    notebook.press(board, "Start again")
    notebook.click(board, "agent 'a'")
    notebook.click(board, "item 'y'")
    assert "a does not want y" in board.inner_text() and elements(board) == model(RUN.market)
    notebook.choose(board.locator("select"), label="a → x → b → y → c → z → a")
    notebook.press(board, "Trade")
    assert elements(board) == model(RUN.market.step(tuple("axbycz")))
    assert notebook.errors() == []


def test_g_and_h_are_linked(shown):
    notebook, linked = shown("show_matching(run.market)")
    notebook.click(linked, "demand agent 'c' > item 'x'")
    assert elements(linked, ".blue", 1) == {f"(agent 'c', item 'x') {side}" for side in (0, 1)}
    notebook.click(linked, "(item 'z', agent 'a') 1", 1)
    assert elements(linked, ".blue") == {"supply item 'z' > agent 'a'"}


def test_a_typed_market_with_markup_in_its_names(shown):
    notebook, editor = shown("edit(run.market)")
    name = "<i>$d_1$</i> & co"
    notebook.press(editor, "Add an agent")
    for place, text in (9, name), (10, "w"), (11, "z"), (2, "w"):
        editor.locator("input").nth(place).fill(text)
        editor.locator("input").nth(place).press("Enter")
        notebook.settle()
    market = RUN.market.with_report("a", wants={"w"})
    typed = type(market)({**market.owns, name: {"w"}}, {**market.wants, name: {"z"}})
    assert elements(editor) == model(typed) and "4 swaps in 2 cycles" in editor.inner_text()
    assert f"{name} gets 1" in words(editor) and editor.locator("i:text('d_1')").count() == 0


def test_live_curves_run_where_the_stills_draw_them(shown):
    _, widget = shown("show(instances.impossibility())")
    market = instances.impossibility()
    picture = Scene(market).picture(market.edges())
    curved = [link for link in picture.visible if link.via]
    assert curved
    for link in curved:
        script = "(g, id) => g._cyreg.cy.getElementById(id).midpoint()"
        live = widget.locator(".custom-widget").evaluate(script, link.id)
        points = curve(picture.box[link.tail], picture.box[link.head], link.via)
        assert (live["x"], live["y"]) == pytest.approx(points[len(points) // 2], abs=6)


def test_upload_and_download(shown, tmp_path):
    notebook, swap, trade = shown(
        "labs.ClassSwap('data/class_swap.csv')", "labs.MathTrade('data/math_trade.txt')"
    )
    (tmp_path / "mine.csv").write_text("name,owns,wants\n=Al,Kim,Emma\nBo,Emma,Kim\n")
    (tmp_path / "mine.txt").write_text("(Al) GO : CHESS\n(Bo) CHESS : GO\n")
    for widget, name in (swap, "mine.csv"), (trade, "mine.txt"):
        with notebook.page.expect_file_chooser() as chooser:
            widget.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / name)
        widget.get_by_text(f"{name}:").wait_for()
    notebook.settle()
    assert "trades 2 items" in trade.inner_text() and len(elements(swap)) == 4
    with notebook.page.expect_download() as download:
        swap.get_by_text("Save who hands").click()
    rows = csv.reader(Path(download.value.path()).read_text(encoding="utf-8-sig").splitlines())
    assert list(rows)[1:] == [["1", "Bo", "Emma", "'=Al"], ["1", "'=Al", "Kim", "Bo"]]
    assert notebook.errors() == []


def test_saving_keeps_the_still_and_no_dead_widget(shown):
    notebook, _ = shown("show(run)")
    notebook.page.evaluate("window.jupyterapp.shell.currentWidget.context.save()")
    (output,) = json.loads(notebook.file.read_text(encoding="utf-8"))["cells"][1]["outputs"]
    assert output["data"].keys() == {"image/png", "text/plain"}
