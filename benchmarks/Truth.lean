/-
What benchmarks/verify.py compares span with. It shares no code with span's own Lean program.
That script puts the project's imports before this text.
-/
open Lean Meta

partial def outsideProofs (e : Expr) : StateRefT NameSet MetaM Unit :=
  discard <| Meta.transform e (pre := fun e => do
    if ← isProof e then return .done e
    if let .const name _ := e then modify (·.insert name)
    if let .proj name _ _ := e then modify (·.insert name)
    return .continue)

set_option maxHeartbeats 0 in
set_option maxRecDepth 100000 in
run_meta do
  let env ← getEnv
  let own := (← IO.getEnv "MODULES").get!.splitOn " "
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless own.contains module.toString do continue
    for info in data.constants do
      let (_, uses) ← StateRefT'.run (s := ({} : NameSet)) do
        outsideProofs info.type
        match info with
        | .defnInfo v => outsideProofs v.value
        | .opaqueInfo v => outsideProofs v.value; modify (·.insert (v.name ++ `_impl))
        | .inductInfo v => v.ctors.forM fun name => modify (·.insert name)
        | _ => pure ()
      IO.println <| Json.compress <| Json.mkObj [
        ("key", toJson info.name), ("name", toJson ((privateToUserName? info.name).getD info.name)),
        ("axioms", toJson (← collectAxioms info.name)), ("uses", toJson uses.toArray)]
