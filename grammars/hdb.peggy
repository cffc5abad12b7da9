// @uses tokens.peggy
// A hydrogen database.

File = Gap @Entry*

Entry
  = name:Word _ count:Integer End rules:AtomRule* { return { at: offset(), name, count, rules }; }
