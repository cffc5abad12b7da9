"""Prints as JSON the clashes, bad bonds and bad angles that OpenStructure finds in a PDB file."""
import json
import sys

from ost import io
from ost.mol import alg

path, table, tolerance = sys.argv[1], sys.argv[2], float(sys.argv[3])
with open(table) as file:
    lines = file.readlines()
protein = io.LoadPDB(path).Select("peptide=true")
_, geometry = alg.CheckStereoChemistry(
    protein,
    alg.FillStereoChemicalParams("Bond", lines),
    alg.FillStereoChemicalParams("Angle", lines),
    tolerance,
    tolerance,
)
_, contacts = alg.FilterClashes(protein, alg.FillClashingDistances(lines))


def names(*atoms):
    return [f"{a.GetChainName()}.{a.GetResNum().num}..{a.GetAtomName()}" for a in atoms]


json.dump(
    {
        "clash": [names(c.GetFirstAtom(), c.GetSecondAtom()) for c in contacts.GetClashList()],
        "bond": [
            names(b.GetFirstAtom(), b.GetSecondAtom()) for b in geometry.GetBondViolationList()
        ],
        "angle": [
            names(a.GetFirstAtom(), a.GetSecondAtom(), a.GetThirdAtom())
            for a in geometry.GetAngleViolationList()
        ],
    },
    sys.stdout,
)
