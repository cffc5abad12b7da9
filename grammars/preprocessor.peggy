// Splits a topology file into "#" commands and the runs of text between them.
// As in GROMACS, comments are not removed from commands.

File = (Command / Text)*

Command
  = Blank* "#" Blank* name:$[^ \t\n]* Blank* argument:$[^\n]* "\n"? {
      return { at: offset(), command: name, argument: argument.trimEnd() };
    }

Text = Line+ { return { at: offset(), text: text() }; }

Line = !(Blank* "#") ([^\n]+ "\n"? / "\n") { return null; }

Blank = [ \t]
