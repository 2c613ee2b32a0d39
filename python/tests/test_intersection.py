import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ssi


def test_a_pipe_leaves_a_ball_in_a_circle(ball, pipe):
    result = ssi.intersect(ball, pipe, tol=1e-8, polyline_tol=1e-3)
    assert repr(result) == "<ssi.Result: complete, 1 curve, 0 touches, 0 overlaps>"
    assert result.tolerance == 1e-8 and result.unresolved == ()
    curve = pickle.loads(pickle.dumps(result.curves[0]))
    assert curve.closed and curve.contact == "transversal" and curve.deviation <= 1e-8
    assert curve.shape.type == "circle" and curve.shape.radius == pytest.approx(3)
    assert curve.points(100).shape == (100, 3)
    assert_allclose(curve.points()[:, 2], 4, atol=1e-8)
    assert_allclose(curve.polyline[:, 2], 4, atol=1e-8)
    assert_allclose(ball(*curve.on_a.points().T), curve.points(), atol=1e-8)
    assert_allclose(pipe(*curve.on_b.points().T), curve.points(), atol=1e-8)
    assert_allclose(result.vertices[curve.start].xyz, curve.points()[0], atol=1e-8)


def test_touches_and_overlaps(ball):
    (touch,) = ssi.intersect(ball, ssi.Surface.sphere((0, 7, 0), 2)).touches
    assert_allclose(touch.xyz, (0, 5, 0), atol=1e-3)
    (overlap,) = ssi.intersect(ball, ssi.Surface.sphere((0, 0, 0), 5, v=(0, 1))).overlaps
    assert overlap.same_normal and len(overlap.curves) >= 2 and 0 < overlap.on_b[1] < 1


def test_an_incomplete_result_is_returned_with_a_warning(rough_pair):
    with pytest.warns(ssi.IncompleteWarning) as caught:
        result = ssi.intersect(*rough_pair, max_work=10)
    assert caught[0].filename == __file__
    assert result.status == "incomplete" and result.unresolved[0].reason


def test_a_sheet_crosses_itself(root):
    (sheet,) = ssi.read_surfaces(root / "examples/looped-sheet.json")
    curve = ssi.self_intersect(sheet).curves[0]
    assert_allclose(sheet(*curve.on_a.points().T), sheet(*curve.on_b.points().T), atol=2e-6)
    assert len(ssi.self_intersect(ssi.Model([sheet])).wires) == 1


def test_a_stack_of_sections_gives_closed_wires(drilled):
    survey = ssi.section(drilled, (0, 0, 2, -4), step=3, count=3)
    assert survey.status == "complete" and all(wire.closed for wire in survey.wires)
    assert sorted(round(wire.points()[0, 2], 6) for wire in survey.wires) == [2, 2, 5, 5, 8, 8]
    lengths = sorted(np.linalg.norm(np.diff(wire.points(500), axis=0), axis=1).sum() for wire in survey.wires)
    assert_allclose(lengths, [10 * math.pi] * 3 + [140] * 3, rtol=1e-4)
    assert {node.valence for node in survey.nodes} == {2}


def test_models_meet_models_and_surfaces(block, ball):
    survey = ssi.intersect(block, ball)
    assert len(survey.pairs) == 3 and len(survey.wires) == 1
    assert_allclose(np.linalg.norm(survey.wires[0].points(), axis=1), 5, atol=1e-6)
    assert len(ssi.intersect_faces(ssi.Model([block, ball])).wires) == 1
    assert ssi.intersect_faces(block).pairs == ()


def test_queries(ball):
    nearest = ssi.closest(ball, (0, 8, 0))
    assert nearest.distance == pytest.approx(3) and nearest.parameter == pytest.approx((math.pi / 2, 0), abs=1e-6)
    hits = ssi.intersect(ssi.Spline([(3, -10, 0), (3, 10, 0)]), ball)
    assert hits.status == "complete" and [hit.on_a for hit in hits] == pytest.approx([0.3, 0.7])
    line = ssi.Spline([(0, 0), (2, 0)])
    assert_allclose(ssi.closest(line, (1, 1)).xyz, (1, 0), atol=1e-6)
    (hit,) = ssi.intersect(line, ssi.Spline([(3, 0), (1, 0)]))
    assert hit.kind == "overlap" and not hit.same_direction
    assert (hit.on_a, hit.end_on_a) == pytest.approx((0.5, 1), abs=1e-6)


def test_meshes(block, ball):
    a = block.tessellate()
    b = ssi.Mesh(a.vertices + (10, 10, 5), a.triangles)
    assert [(a | b).volume, (a & b).volume, (a - b).volume] == pytest.approx([21000, 3000, 9000])
    (curve,) = ssi.intersect(a, b).curves
    assert curve.closed and curve.on_a is None and len(curve.triangles) == len(curve.curve.control_points) - 1
    assert a.trim(b, "back").area == pytest.approx(600 + 150 + 100)
    assert [mesh.volume for mesh in a.imprint(b)] == pytest.approx([12000, 12000])
    assert ssi.self_intersect(a).curves == () and len(ssi.section(a, (0, 0, 1, -5)).curves) == 1
    assert (ssi.intersect(ball, a.translate((1, 1, 1)), tol=1e-3).curves[0].triangles[:, 0] == -1).all()
    copy = pickle.loads(pickle.dumps(a))
    assert copy.closed and set(copy.tags) == set(range(6))


@pytest.mark.parametrize("triangles", [[(0, 1, -1)], [(0, 1, 2.5)], [(0, 1, 2**32 + 2)], [(0, 1, 3)], [(0, 1)]])
def test_bad_triangles_are_refused(triangles):
    with pytest.raises(ssi.BadInputError):
        ssi.Mesh(np.eye(3), triangles)


def test_operands_of_the_wrong_kind_are_refused(block, ball):
    for attempt in (lambda: ssi.intersect(block, block.tessellate()), lambda: ssi.intersect(ball, None),
                    lambda: ssi.section(ball, (0, 0, 1, 0), count=2), lambda: block - ball, lambda: block.cut(ball)):
        with pytest.raises(TypeError):
            attempt()
