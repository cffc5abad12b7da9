// @uses tokens.peggy
// A terminus database: .n.tdb or .c.tdb.

File = Gap @Terminus*

Terminus
  = !(Open Keyword) Open name:HeaderName Close sections:(Rules / Terms)* {
      return { at: offset(), name, sections };
    }

Rules = rules:(Replace / Add / Delete) { return { kind: "rules", rules }; }

Replace = Open "replace"i Close @(OldReplacement / Replacement)*

// Name and type, and in old files a charge group, which GROMACS ignores.
OldReplacement
  = name:Word _ type:Word _ mass:Number _ charge:NumberText (_ Integer)? End {
      return { action: "replace", name, type, mass, charge };
    }

Replacement
  = name:Word _ newName:Word _ type:Word _ mass:Number _ charge:NumberText Rest End {
      return { action: "replace", name, newName, type, mass, charge };
    }

Add = Open "add"i Close @Addition*

Addition
  = rule:AtomRule type:Word _ mass:Number _ charge:NumberText chargeGroup:(_ @Integer)? End {
      return { action: "add", rule, type, mass, charge, chargeGroup };
    }

Delete = Open "delete"i Close @Deletion*

Deletion = name:Word Rest End { return { action: "delete", name }; }

Terms = Open kind:TermKeyword Close terms:TermLine* { return { kind, terms }; }

Keyword = ("replace"i / "add"i / "delete"i) &[ \t\]] / TermKeyword

TermKeyword
  = word:("bonds"i / "angles"i / "dihedrals"i / "impropers"i / "exclusions"i / "cmap"i) &[ \t\]] {
      return word.toLowerCase();
    }
