// The query language. Which properties exist, and what values they take, is decided afterwards.
// No rule is tried twice at one place, so parsing is linear.

{
  let depth = 0;
  const column = () => offset() + 1;
}

Query = _ @Expression? _

// As in OpenStructure, "and" and "or" have the same rank and apply from left to right.
Expression
  = first:Negation rest:(_ operator:Connective _ operand:Negation { return { operator, operand }; })*
    { return rest.length > 0 ? { kind: "sequence", first, rest } : first; }

Connective
  = And { return "and"; }
  / Or { return "or"; }

Negation
  = nots:(Not _)* operand:Primary { return nots.length % 2 ? { kind: "not", operand } : operand; }

Primary
  = "(" Deeper _ @Expression _ ")" Shallower
  / Within
  / Comparison

Deeper
  = "" { if (++depth > options.maxDepth) error(`brackets are nested deeper than the limit of ${options.maxDepth}`); }

Shallower = "" { depth--; }

Within
  = radius:Distance _ "<>" _ around:(Point / "[" Deeper _ @Expression _ "]" Shallower)
    { return { kind: "within", radius, around }; }

Point
  = "{" _ x:Number _ "," _ y:Number _ "," _ z:Number _ "}" { return { kind: "point", x, y, z }; }

Comparison
  = property:Property fallback:(_ ":" _ @Number)? _ operator:Operator _ values:Item|1.., _ "," _|
    { return { kind: "comparison", property, fallback: fallback ?? undefined, operator, values, column: column() }; }

Item
  = from:Value to:(_ ":" _ @Value)? { return { from, to: to ?? undefined, column: column() }; }

Operator "a comparison (=, !=, <, <=, > or >=)"
  = ("==" / "=") { return "="; }
  / "!=" / "<=" / ">=" / "<" / ">"

Property "a property" = $([a-z_]i WordCharacter*)

// A prime inside a bare word is part of it, as in C1'.
Value "a value"
  = '"' @$[^"]* ('"' / Unclosed)
  / "'" @$[^']* ("'" / Unclosed)
  / $(BareCharacter (BareCharacter / "'")*)

Unclosed = "" { error("the quotation is not closed"); }

BareCharacter = [a-z0-9_*?.+\-]i

Distance "a distance" = !"-" @Number

Number "a number"
  = [+-]? ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ("e"i [+-]? [0-9]+)?
    { return Number.isFinite(Number(text())) ? Number(text()) : error("the number is too large"); }

And '"and"' = "and"i !WordCharacter
Or '"or"' = "or"i !WordCharacter
Not '"not"' = "not"i !WordCharacter

WordCharacter = [a-z0-9_]i

_ "a space" = [ \t\r\n\u00a0]*
