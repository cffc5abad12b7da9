// @uses tokens.peggy
// A residue database.

File = Gap bondedTypes:BondedTypes? residues:Residue* { return { bondedTypes, residues }; }

BondedTypes
  = Open "bondedtypes"i Close columns:Integer|4..9, _| Rest End {
      return { at: offset(), columns };
    }

Residue
  = !(Open Keyword) Open name:HeaderName Close sections:(Atoms / Terms)* {
      return { at: offset(), name, sections };
    }

Atoms = Open AtomsKeyword Close atoms:Atom* { return { kind: "atoms", atoms }; }

Atom
  = name:Word _ type:Word _ charge:NumberText _ chargeGroup:Integer Rest End {
      return { at: offset(), name, type, charge, chargeGroup };
    }

Terms = Open kind:TermKeyword Close terms:TermLine* { return { kind, terms }; }

Keyword = AtomsKeyword / TermKeyword

AtomsKeyword = "atoms"i [^ \t\n;\]]*

// GROMACS takes these in lower case only, and reads `[ Bonds ]` as a residue with no atoms.
TermKeyword
  = word:("bonds"i / "angles"i / "dihedrals"i / "impropers"i / "exclusions"i / "cmap"i) &[ \t\]] {
      return word.toLowerCase();
    }
