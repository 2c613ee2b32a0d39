import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ssi

SQUARE = [(1, 0, 0), (2, 0, 0), (2, 0, 1), (1, 0, 1)]


@pytest.mark.parametrize("make, volume", [
    (lambda: ssi.box((1, 2, 3), (0, 0, 0)), 6),
    (lambda: ssi.cylinder((0, 0, 0), (0, 3, 4), radius=2), 20 * math.pi),
    (lambda: ssi.cone((0, 0, 0), (0, 0, 3), 1), math.pi),
    (lambda: ssi.sphere((1, 1, 1), 3), 36 * math.pi),
    (lambda: ssi.torus((0, 0, 0), (1, 0, 0), 3, 1), 6 * math.pi**2),
    (lambda: ssi.polygon(SQUARE).extrude((0, 5, 0)), 5),
    (lambda: ssi.polygon(SQUARE).revolve((0, 0, 1)), 3 * math.pi),
    (lambda: ssi.polygon([(1, 0, 0), (-1, 0, 0)], [(0, 1, 0), (0, 0, 0)]).extrude((0, 0, 2)), math.pi),
    (lambda: ssi.profile([ssi.Spline(SQUARE[:3], 1), ssi.Spline(SQUARE[2::-2])]).extrude((0, 2, 0)), 1),
])
def test_primitives_have_their_volumes(make, volume):
    model = make()
    model.check()
    assert model.volume == pytest.approx(volume) == model.solids[0].volume


def test_operators_are_booleans(block):
    other = block.translate((20, 0, 0))
    assert [(block | other).volume, (block & other).volume, (block - other).volume] == pytest.approx(
        [18000, 6000, 6000])
    assert len((block | other).merge().faces) == 6
    assert repr(block - block) == "<ssi.Model: 0 solids, 0 faces, area 0>"


def test_placed_copies(block):
    assert_allclose(block.rotate(math.pi / 2).bounds, [(-30, 0, 0), (0, 40, 10)])
    assert_allclose(block.mirror((0, 0, 1), (0, 0, -1)).bounds, [(0, 0, -12), (40, 30, -2)])
    assert_allclose(block.scale(2, (40, 30, 10)).bounds, [(-40, -30, -10), (40, 30, 10)])
    assert_allclose(block.transform(np.eye(4)).bounds, block.bounds)
    with pytest.raises(ssi.BadInputError):
        block.transform(np.diag([1, 2, 3, 1]))


def test_split_trim_and_sew(block):
    knife = ssi.Surface.plane((10, 0, 0), (1, 0, 0), [(-50, 50), (-50, 50)])
    assert [solid.volume for solid in block.split((1, 0, 0, -10)).solids] == pytest.approx([3000, 9000])
    assert sorted(solid.volume for solid in block.split(knife).solids) == pytest.approx([3000, 9000])
    back, front = block.trim(knife, "back"), block.trim(knife, "front")
    assert back.area == pytest.approx(1100) and not back.shells[0].closed
    assert ssi.Model([back, front]).sew(1e-6).volume == pytest.approx(12000)


def test_edges_are_rounded_and_bevelled(block):
    front, back = block.edge_near((20, 0, 10)), block.edge_near((20, 30, 10))
    assert block.fillet(2, edges=[front]).volume == pytest.approx(12000 - 40 * (4 - math.pi))
    assert block.chamfer([1, 2], [front, back.index]).volume == pytest.approx(12000 - 20 - 80)
    assert [face.name for face in block.fillet(1).faces].count("fillet") == 20
    assert len(block.fillet(1, "concave").faces) == 6
    with pytest.raises(ssi.BadInputError, match="too large"):
        block.fillet(50, front)
    for size, edges in ((1, [-1]), (1, "sharp"), ([1, 2], [front]), (1, block.translate((0, 0, 1)).edges[0])):
        with pytest.raises(ssi.BadInputError):
            block.fillet(size, edges)


def test_topology_and_history(block, drilled):
    rim, top = drilled.edge_near((25, 15, 10)), drilled.face_near((1, 1, 11))
    assert rim.shape.type == "circle" and rim.convexity == "convex" and rim.operand is None
    assert top.parent == block.face_near((1, 1, 11)).index and rim.parent is None and (0, top.parent) in rim.between
    assert top in rim.faces and rim in top.edges and drilled.edges[rim.index] == rim
    assert {(face.surface.type, face.operand) for face in rim.faces} == {("plane", 0), ("cylinder", 1)}
    assert_allclose(rim.points()[0], rim.start.xyz, atol=1e-9)
    assert len(top.loops) == 2 and top.area == pytest.approx(1200 - 25 * math.pi)
    assert not top.contains(ssi.closest(top.surface, (20, 15, 10)).parameter)
    assert top.contains(drilled.nearest((1, 1, 11)).parameter)
    assert [drilled.classify((x, 15, 5)) for x in (10, 15, 20)] == ["inside", "boundary", "outside"]
    for elements in (drilled.vertices, drilled.edges, drilled.faces, drilled.shells, drilled.solids):
        assert repr(elements).count("<ssi.") == len(elements)
    with pytest.raises(IndexError):
        ssi.Face(drilled, 99).area


def test_a_pickled_model_keeps_its_indices(drilled):
    edge = drilled.edges[3]
    copy, copied_edge = pickle.loads(pickle.dumps((drilled, edge)))
    assert copy.volume == pytest.approx(drilled.volume, rel=1e-12) and copied_edge == copy.edges[3]
    for before, after in zip(drilled.edges, copy.edges, strict=True):
        assert_array_equal(after.points(5), before.points(5))
        assert after.between == before.between
    for before, after in zip(drilled.faces, copy.faces, strict=True):
        assert (after.source, after.operand, after.parent) == (before.source, before.operand, before.parent)
    assert len(pickle.loads(pickle.dumps(ssi.Model())).faces) == 0


def test_an_error_carries_the_faces_and_the_place(block):
    with pytest.raises(ssi.BadInputError) as caught:
        block - ssi.polygon(SQUARE)
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, ssi.Error) and error.faces == (0,)
    assert ssi.polygon(SQUARE).nearest(error.place).distance < 1e-9


def test_tessellation_keeps_its_chord():
    mesh = ssi.sphere((0, 0, 0), 1).tessellate(0.01)
    assert mesh.closed and mesh.deviation <= 0.01
    assert np.linalg.norm(mesh.vertices[mesh.triangles].mean(axis=1), axis=1).min() >= 0.99
    assert_allclose(mesh.faces[0].normals, mesh.faces[0].vertices, atol=1e-3)  # Taken just beside a pole.
    assert_allclose(np.linalg.norm(mesh.vertices[mesh.edges[0]], axis=1), 1)


def test_pieces_lie_in_their_face(root):
    plate = ssi.read(root / "examples/plate.json")
    pieces = plate.decompose().pieces
    assert {piece.tile for piece in pieces} == {0, 1, 2}
    assert all(plate.faces[0].contains(uv) for piece in pieces for uv in piece([0.3, 0.7], 0.5))


def test_a_ball_rolls_between_a_pipe_and_a_floor(pipe):
    floor = ssi.Surface.plane((0, 0, 1), (0, 0, 1), [(-9, 9), (-9, 9)])
    fillet = ssi.fillet(pipe, floor, 0.5)
    (blend,) = fillet.blends
    assert blend.surface.type == "torus"
    assert_allclose(np.hypot(*blend.spine.points()[:, :2].T), 3.5, atol=1e-6)
    assert_allclose(blend.contacts[1].points()[:, 2], 1, atol=1e-6)
    assert len(fillet.to_model(join=True).faces) == 3
