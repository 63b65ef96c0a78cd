"""Design standards, a folder each."""

from engine.codes.aci318.edition_2008 import Aci318Of2008
from engine.codes.aci318.edition_2019 import Aci318Of2019
from engine.codes.concrete import ConcreteCode

CODES: dict[str, ConcreteCode] = {code.name: code for code in (Aci318Of2019(), Aci318Of2008())}
