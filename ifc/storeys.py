"""The storeys of an IFC file, and which one an element is in."""

import ifcopenshell
import ifcopenshell.util.placement
from ifcopenshell import entity_instance

from ifc.categories import wholes_of
from mappings.elements import Storey

_BELOW_LEVEL = 150.0  # mm: an element that starts under a floor finish still belongs to that storey


def read_storeys(model: ifcopenshell.file, unit_mm: float, origin_z: float) -> tuple[Storey, ...]:
    """Lowest first, each name once."""
    records = model.by_type("IfcBuildingStorey")
    # Elevation is measured from the building's own datum, so only the placement agrees with the geometry,
    # unless the exporter left every storey at one point.
    levels = [_placed_level(record) for record in records]
    if len(set(levels)) == 1 and (len(records) > 1 or records[0].ObjectPlacement is None):
        levels = [level + (record.Elevation or 0.0) for level, record in zip(levels, records, strict=True)]
    storeys: dict[str, Storey] = {}
    for level, name in sorted(zip(levels, map(_name, records), strict=True)):
        storeys.setdefault(name, Storey(name, round(level * unit_mm - origin_z, 6)))
    return tuple(storeys.values())


def storey_of(element: entity_instance, lowest_z: float, storeys: tuple[Storey, ...]) -> str:
    """The storey that contains the element or its whole, or else the one that it stands in."""
    for holder in (element, *wholes_of(element)):
        containers = (relation.RelatingStructure for relation in getattr(holder, "ContainedInStructure", ()))
        for container in (holder, *filter(None, containers)):
            for place in (container, *wholes_of(container)):
                if place.is_a("IfcBuildingStorey"):
                    return _name(place)
    below = [storey for storey in storeys if storey.elevation <= lowest_z + _BELOW_LEVEL] or storeys[:1]
    return below[-1].name if below else ""


def _name(storey: entity_instance) -> str:
    return str(storey.Name or storey.LongName or f"Storey #{storey.id()}")


def _placed_level(storey: entity_instance) -> float:
    try:
        return float(ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3])
    except (AttributeError, TypeError, RecursionError):  # an incomplete or circular placement
        return float(storey.Elevation or 0.0)
