// Preprocessed .itp and .top text: sections of rows of fields. What the fields mean depends on
// the section, and is the interpreter's business.

File = Gap preamble:Row* sections:Section* { return { preamble, sections }; }

Section = header:Header rows:Row* { return { at: offset(), name: header, rows }; }

// The closing bracket is optional, and what follows it is ignored.
Header = "[" Blank* @SectionName Blank* ("]" [^\n;]*)? End

SectionName "a section name" = $[^ \t\n;\]]+

Row = !"[" fields:Field|1.., Blank+| End { return { at: offset(), fields }; }

Field "a field" = $([^ \t\v\f\u00a0\n;\\]+ / !Continuation "\\")+

End "the end of the line" = Blank* Comment? ("\n" / !.) Gap

Gap = Blank* (Comment? "\n" Blank*)* (Comment? !.)?

// A comment that ends in a backslash swallows the next line.
Comment "a comment" = ";" ([^\n\\]+ / Continuation / "\\")*

Blank "a blank" = [ \t\v\f\u00a0] / Continuation

Continuation = "\\" [ \t]* "\n"
