import Lean
open Lean

/-- Prints each constant of the given modules and their imports, for `lean_names.py`:
its module, its name, whether it is private, and the range that Lean shows as its name, if any. -/
def main (roots : List String) : IO Unit := do
  initSearchPath (← findSysroot)
  let env ← importModules (roots.map ({ module := ·.toName })).toArray {}
  let out ← IO.getStdout
  for home in env.header.moduleNames, data in env.header.moduleData do
    for name in data.constNames do
      let shown := privateToUserName name
      if shown.hasMacroScopes then continue
      let ranges := if shown.isInternalDetail then none else declRangeExt.find? env name (level := .server)
      let place := match ranges.map (·.selectionRange) with
        | some r => s!"{r.pos.line} {r.pos.column} {r.endPos.line} {r.endPos.column}"
        | none => ""
      out.putStrLn s!"{home}\t{shown}\t{isPrivateName name}\t{place}"
