"""Answers each line of JSON on standard input with one that says what gemmi reads."""
import array
import base64
import gzip
import json
import math
import sys

import gemmi

# Of an assembly with more atoms, only each residue's first is listed.
LARGE = 100_000


def read(path):
    try:
        return gemmi.read_structure(path, merge_chain_parts=False)
    except RuntimeError as error:
        if "ANISOU" not in str(error):
            raise
        with gzip.open(path, "rt") as lines:
            return gemmi.read_pdb_string("".join(x for x in lines if not x.startswith("ANISOU")))


def rows_of(model):
    rows = []
    for chain in model:
        for residue in chain:
            place = f"{residue.name}{chain.name} {residue.seqid}"
            # Indexing is several times faster than iterating, which ends with a C++ exception.
            for atom in map(residue.__getitem__, range(len(residue))):
                values = (*atom.pos.tolist(), atom.occ, atom.b_iso)
                milli = " ".join([str(math.floor(1000 * value + 0.5)) for value in values])
                label = atom.altloc.strip("\0")
                rows.append(f"{place} {atom.name} {label} {atom.charge} {milli}|{atom.element.name}")
    return rows


def assembly_of(structure, assembly):
    model = gemmi.make_assembly(assembly, structure[0], gemmi.HowToNameCopiedChain.Dup)
    count = model.count_atom_sites()
    only_first = count > LARGE
    points = array.array("d")
    for chain in model:
        for residue in chain:
            for index in range(1 if only_first else len(residue)):
                points.extend(residue[index].pos.tolist())
    return {"id": assembly.name, "count": count, "onlyFirst": only_first,
            "points": base64.b64encode(points).decode()}


for line in sys.stdin:
    request = json.loads(line)
    structure = read(request["path"])
    if request.get("assemblies"):
        answer = [assembly_of(structure, each) for each in structure.assemblies]
    else:
        answer = {
            "models": [rows_of(model) for model in structure],
            "cell": structure.cell.parameters,
            "resolution": structure.resolution,
            "sequences": sorted(" ".join(name.split(",")[0] for name in each.full_sequence)
                                for each in structure.entities if each.full_sequence),
        }
    print(json.dumps(answer), flush=True)
