// What GROMACS's line-based databases have in common. Records carry `at`, their offset in the text.

Gap = Blank* (Comment? "\n" Blank*)* (Comment? !.)?

End "the end of the line" = Blank* Comment? ("\n" / !.) Gap

Comment "a comment" = ";" [^\n]*

Blank "a blank" = [ \t\v\f\u00a0]

_ "another column" = Blank+ ![;\n]

Word "a name" = $([^ \t\v\f\u00a0\n;[] [^ \t\v\f\u00a0\n;]*)

Boundary = ![^ \t\v\f\u00a0\n;]

NumberText "a number"
  = @$([-+]? ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eE] [-+]? [0-9]|1..3|)?) Boundary

Number = text:NumberText { return Number(text); }

Integer "a whole number" = text:$([-+]? [0-9]+) Boundary { return Number(text); }

// Columns that GROMACS ignores.
Rest = [^\n;]*

// Only the first word of a header counts.
Open = "[" Blank*

Close = (Blank [^\]\n;]*)? "]" Rest End

HeaderName "a name" = $[^ \t\n;\]]+

// An angle of an .rtp or .tdb file, say: its atoms, then any parameters.
TermLine = words:Word|1.., _| End { return { at: offset(), words }; }

// A rule of an .hdb or .tdb file.
AtomRule
  = count:Integer _ method:Integer _ name:Word _ controls:Word|1.., _| End {
      return { at: offset(), count, method, name, controls };
    }
