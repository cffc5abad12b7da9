"""Prints as JSON what OpenStructure makes of a PDB file and of the queries on standard input."""
import json
import sys

from ost import io, mol

entity = io.LoadPDB(sys.argv[1])
for chain in entity.chains:
    chain.SetIntProp("code", ord(chain.name))
for residue in entity.residues:
    # Debian ships no compound library, which is what marks water.
    if residue.name == "HOH":
        residue.SetChemClass("W")
    # Version 2.3 knows nucleotides, but has no query property for them.
    residue.SetIntProp("nucleotide", int(residue.chem_class.IsNucleotideLinking()))
    if residue.name == "LYS":
        residue.SetFloatProp("half", residue.number.num / 2)
for atom in entity.atoms:
    atom.SetIntProp("length", len(atom.name))
    if atom.name in ("NZ", "OP1"):
        atom.SetCharge(1 if atom.name == "NZ" else -0.5)


def select(query, whole_residues, within):
    flags = mol.MATCH_RESIDUES if whole_residues else 0
    query = query.replace("nucleotide=true", "grnucleotide=1")
    view = entity.Select(within).Select(query, flags) if within else entity.Select(query, flags)
    return [atom.handle.index for atom in view.atoms]


def angle(torsion):
    return torsion.angle if torsion.IsValid() else None


json.dump(
    {
        "atoms": {atom.index: atom.qualified_name for atom in entity.atoms},
        "residues": {
            r.qualified_name: {
                "secondaryStructure": str(r.sec_structure),
                "phi": angle(r.phi_torsion),
                "psi": angle(r.psi_torsion),
                "omega": angle(r.omega_torsion),
            }
            for r in entity.residues
        },
        "bonds": [[bond.first.index, bond.second.index] for bond in entity.bonds],
        "selections": [select(*case) for case in json.load(sys.stdin)],
    },
    sys.stdout,
)
