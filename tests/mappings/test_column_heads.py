"""How far up a column is taken to be cast."""

import pytest

from engine.model.members import Column
from samples.building import Building, Export
from tests.designing import built


def frame():
    return Building(3000).column((0, 0)).column((5000, 0))


def test_an_upstand_beam_does_not_take_its_columns_above_the_slab():
    building = frame().beam((0, 0), (5000, 0), (250, 700), drop=-500).slab((-225, -225, 5225, 1000), 200)
    model = built(building, Export(joins="overlap"))
    assert [column.length for column in model.structure.of_kind(Column)] == pytest.approx([3000, 3000])
    assert not any("cast full size" in note for note in model.assumptions)


def test_a_joint_that_the_model_leaves_partly_empty_is_listed():
    model = built(frame().beam((0, 0), (5000, 0), (250, 600), drop=-600), Export(joins="overlap"))
    assert [column.length for column in model.structure.of_kind(Column)] == pytest.approx([3600, 3600])
    assert any(note.startswith("2 members") and "cast full size" in note for note in model.assumptions)
