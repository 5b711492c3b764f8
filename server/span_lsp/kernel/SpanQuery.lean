/-
`#span_query` reads span's question from the folder in `SPAN_QUERY`, and writes the answer there.
The file that runs it imports the project's modules.
-/
import SpanReading

namespace SpanQuery
open Lean Meta

structure Question where
  /-- Each linked name as its parts, with those of the module that should declare it. -/
  names : Array (Array String × Array String)
  /-- A folder and the package in it. The project's own package is "". -/
  packages : Array (String × String)
  watched : Array String
  /-- Asks only for the form of each declaration of the project, to find one that was renamed. -/
  survey : Bool
  /-- Asks only for the text of these nodes. Printing is slow, and few texts are needed. -/
  printed : Array (Array Json × Array Json)
  /-- Modules to import apart from this program, since they reuse a name of Lean's own library. -/
  apart : Array (Array String)

def Question.parse (text : String) : Except String Question := do
  let json ← Json.parse text
  return ⟨← json.getObjValAs? _ "names", ← json.getObjValAs? _ "packages",
    ← json.getObjValAs? _ "watched", ← json.getObjValAs? _ "survey",
    ← json.getObjValAs? _ "printed", ← json.getObjValAs? _ "apart"⟩

def nameOf (parts : Array String) : Name := parts.foldl .str .anonymous

/-- Exact, where a printed name does not always read back. -/
def packed : Name → Array Json
  | .anonymous => #[]
  | .str start part => (packed start).push (toJson part)
  | .num start part => (packed start).push (toJson part)

def unpacked (parts : Array Json) : Name :=
  parts.foldl (init := .anonymous) fun start part =>
    match part with
    | .str text => .str start text
    | _ => .num start (part.getNat?.toOption.getD 0)

structure Home where
  name : Name
  package : String
  olean : String
  deriving Inhabited

/-- Each imported module, with the package whose folder holds its build. -/
def homesOf (env : Environment) (question : Question) : IO (Array Home) := do
  let mut folders := #[((← IO.FS.realPath ((← IO.appDir) / "..")).toString, "lean4")]
  for (folder, package) in question.packages do
    folders := folders.push ((← IO.FS.realPath folder).toString, package)
  let mut packages := #[]
  for entry in ← searchPathRef.get do
    unless ← entry.pathExists do continue
    let path := (← IO.FS.realPath entry).toString
    let holding := folders.filter fun (folder, _) =>
      path.startsWith (folder.push System.FilePath.pathSeparator)
    let inmost := holding.foldl (fun a b => if a.1.length ≤ b.1.length then b else a) ("", "lean4")
    packages := packages.push (entry.toString.push System.FilePath.pathSeparator, inmost.2)
  env.header.moduleNames.mapM fun name => do
    let olean := (← findOLean name).toString
    let package := ((packages.find? fun (entry, _) => olean.startsWith entry).map (·.2)).getD "lean4"
    return { name, package, olean }

def homeOf (env : Environment) (homes : Array Home) (name : Name) : Home :=
  match env.getModuleIdxFor? name with
  | some place => homes[place.toNat]!
  | none => { name := .anonymous, package := "lean4", olean := "" }

def ownNames (env : Environment) (homes : Array Home) : Array (Name × Name) := Id.run do
  let mut found := #[]
  for home in homes, data in env.header.moduleData do
    if home.package == "" then found := found ++ data.constNames.map (·, home.name)
  return found

/-- The constants that a linked name may mean. A private one has its module in its full name. -/
def candidates (env : Environment) (homes : Array Home) (name expected : Name) : Array Name :=
  let hiddenIn (home : Name) := Name.num (`_private ++ home) 0 ++ name
  if env.contains (hiddenIn expected) then #[hiddenIn expected]
  else if env.contains name && (homeOf env homes name).name != `SpanReading then #[name]
  else ((homes.filter (·.package == "")).map (hiddenIn ·.name)).filter env.contains

def kindOf (info : ConstantInfo) : MetaM String := do
  let env ← getEnv
  if (env.getProjectionFnInfo? info.name).isSome then return "field"
  match info with
  | .axiomInfo _ => return "axiom"
  | .ctorInfo _ => return "constructor"
  | .inductInfo _ =>
    return if isClass env info.name then "class"
      else if isStructure env info.name then "structure" else "inductive"
  | _ =>
    if ← Meta.isInstance info.name then return "instance"
    return if info matches .thmInfo _ then "theorem" else "definition"

def shown (e : Expr) : MetaM String := return (← ppExpr e).pretty 96

def indented (text : String) : String := "\n  " ++ text.replace "\n" "\n  "

/-- For people to read. -/
def textOf (project : Project) (node : Node) (kind : String) : MetaM String := do
  let env ← getEnv
  let info ← getConstInfo node.name
  let self := mkConst info.name (info.levelParams.map .param)
  let signature := ((← PrettyPrinter.ppSignature info.name).fmt.pretty 96).replace
    (toString info.name) (toString (userName info.name))
  let head := (if kind == "definition" then "def " else s!"{kind} ") ++ signature
  if kind == "field" || (← isProp info.type) then return head
  forallTelescopeReducing info.type fun locals _ => do
    if !node.field.isAnonymous then
      let value ← project.run node (suppliedValue (mkAppN self locals) node.field)
      return s!"{head} where" ++ indented s!"{node.field} := {← shown (value.getD self)}"
    if let .inductInfo made := info then
      let mut text := head ++ " where"
      for name in made.ctors do
        let type ← instantiateForall (← getConstInfo name).type (locals.extract 0 made.numParams)
        if isStructure env info.name then
          text := text ++ (← forallTelescope type fun fields _ => fields.foldlM (init := "") fun text x => do
            return text ++ indented s!"{← shown x} : {← shown (← inferType x).cleanupAnnotations}")
        else text := text ++ indented s!"| {lastPart name} : {← shown type}"
      return text
    let some value := writtenValue env info | return head
    -- The signature shows the parameters that have names.
    let named ← forallTelescope info.type fun written _ => written.mapM fun x => do
      let declared ← x.fvarId!.getDecl
      return !declared.userName.hasMacroScopes || declared.binderInfo.isInstImplicit
    let count := (named.findIdx? (!·)).getD named.size
    return s!"{head} :=" ++ indented (← shown (value.beta (locals.extract 0 count)))

def placeOf (homes : Array Home) (name : Name) : MetaM (List (String × Json)) := do
  let home := homeOf (← getEnv) homes name
  let line := ((← findDeclarationRanges? name).map (·.selectionRange.pos.line)).getD 0
  return [("name", toString (userName name)), ("module", toString home.name),
    ("package", home.package), ("line", toJson line)]

/--
The linked declarations and what their pins follow. Of a package that is not watched there are two
layers: the definitions that are named, and the form alone of what those name.
-/
def declarations (project : Project) (homes : Array Home) (question : Question) (roots : Array Name) :
    MetaM (Array Json) := do
  let env ← getEnv
  let mut layer : Array Node := roots.map ({ name := · })
  let linked : NameSet := roots.foldl (·.insert ·) {}
  let mut seen : NameSet := {}
  let mut found := #[]
  for depth in [0, 1, 2] do
    let mut pending := layer
    layer := #[]
    let mut place := 0
    while place < pending.size do
      let node := pending[place]!
      place := place + 1
      if seen.contains node.key then continue
      let package := (homeOf env homes node.name).package
      let isFollowed := package == "" || question.watched.contains package || linked.contains node.key
      if depth == 0 && !isFollowed then
        layer := layer.push node
        continue
      seen := seen.insert node.key
      let form ← try project.formOf node catch error =>
        throwError "cannot read {node.name}: {error.toMessageData}"
      let extras := if depth == 0 then form.extras.filter (!form.uses.contains ·) else #[]
      if question.survey then pure ()
      else if depth == 0 then pending := pending ++ form.uses ++ extras
      else layer := layer ++ form.uses
      let kind ← kindOf (← getConstInfo node.name)
      found := found.push <| Json.mkObj <| (← placeOf homes node.name) ++ [
        ("key", toJson (toString node.key)), ("depth", toJson depth), ("kind", toJson kind),
        ("field", toJson (if node.field.isAnonymous then "" else toString node.field)),
        ("form", toJson ("\n".intercalate form.rows.toList)), ("node", toJson [packed node.name, packed node.field]),
        ("uses", toJson (form.uses.map (toString ·.key))), ("extras", toJson (extras.map (toString ·.key)))]
  return found

def isStandard (name : Name) : Bool := name == ``propext || name == ``Classical.choice || name == ``Quot.sound

/-- As `#print axioms` follows them. -/
def mentioned (info : ConstantInfo) : Array Name :=
  info.type.getUsedConstants ++ match info with
    | .defnInfo v => v.value.getUsedConstants
    | .thmInfo v => v.value.getUsedConstants
    | .opaqueInfo v => v.value.getUsedConstants
    | .inductInfo v => v.ctors.toArray
    | _ => #[]

/-- The oldest versions have no `collectAxioms`. -/
def isKnownClean : Name → MetaM Bool := by
  first
  | exact fun name => do return (← Lean.collectAxioms name).all isStandard
  | exact fun _ => pure false

/-- What each constant under the linked ones mentions, so that span can find the way to an axiom. -/
def mentions (project : Project) (homes : Array Home) (roots : Array Name) : MetaM (Array Json) := do
  let env ← getEnv
  -- Only where the build stores each constant's axioms is asking cheaper than walking.
  let isStored := (← persistentEnvExtensionsRef.get).any (lastPart ·.name == "exportedAxiomsExt")
  let mut names := roots
  let mut numbers : NameMap (Option Nat) := {}
  for name in roots, number in [0:roots.size] do numbers := numbers.insert name (some number)
  let mut edges : Array (Array Nat) := #[]
  let mut isDependencyAtFault := false
  while edges.size < names.size do
    let user := names[edges.size]!
    let mut used := #[]
    for name in mentioned (← getConstInfo user) do
      let number ← match numbers.find? name with
        | some known => pure known
        | none => do
          let isClean ← if isStandard name || !env.contains name then pure true
            else if isStored && !project.isOwn name then isKnownClean name else pure false
          let number := if isClean then none else some names.size
          numbers := numbers.insert name number
          unless isClean do names := names.push name
          pure number
      if let some number := number then used := used.push number
    edges := edges.push used
  let isAxiom (name : Name) := (env.find? name matches some (.axiomInfo _)) && !isStandard name
  let axioms := names.map isAxiom
  for name in names, used in edges do
    if !project.isOwn name && used.any (axioms[·]!) then isDependencyAtFault := true
  let mut found := #[]
  for name in names, used in edges, isAxiom in axioms do
    if project.isOwn name || isDependencyAtFault || isAxiom || found.size < roots.size then
      let facts ← project.factsOf name
      found := found.push <| Json.mkObj <| (← placeOf homes name) ++ [
        ("key", toJson (toString name)), ("axiom", toJson isAxiom), ("uses", toJson used),
        ("auxiliary", toJson (facts.isAuxiliary || facts.part.isSome)),
        ("proposition", toJson (found.size < roots.size && (← isProp (← getConstInfo name).type)))]
    else found := found.push .null
  return found

def answer (question : Question) : MetaM Json := do
  let env ← getEnv
  let homes ← homesOf env question
  let project : Project := {
    packageOf := fun name => (homeOf env homes name).package
    watched := question.watched, facts := ← IO.mkRef {}, operations := ← IO.mkRef {} }
  let oleans := ("oleans", toJson ((homes.filter (·.package != "lean4")).map (·.olean)))
  unless question.printed.isEmpty do
    let texts ← question.printed.mapM fun (name, field) => do
      let node : Node := ⟨unpacked name, unpacked field⟩
      let kind ← kindOf (← getConstInfo node.name)
      try textOf project node kind catch _ => pure s!"{kind} {userName node.name}"
    return Json.mkObj [oleans, ("texts", toJson texts)]
  let own := ownNames env homes
  -- Lean lets two imports state one theorem, and keeps either proof.
  let twice ← own.filterM fun (name, home) => do
    if (homeOf env homes name).name == home then return false
    return (← findDeclarationRanges? name).isSome && !(← isAuxiliary name)
  let linked := question.names.map fun (name, home) => candidates env homes (nameOf name) (nameOf home)
  let mut roots := #[]
  let mut seen : NameSet := {}
  for name in if question.survey then own.map (·.1) else linked.foldl (· ++ ·) #[] do
    unless seen.contains name || (question.survey && (← isAuxiliary name)) do
      seen := seen.insert name
      roots := roots.push name
  return Json.mkObj [
    ("version", Lean.versionString),
    oleans,
    ("clashes", toJson (twice.map fun (name, home) => [toString home, toString (homeOf env homes name).name])),
    ("linked", toJson (linked.map (·.map toString))),
    ("declarations", Json.arr (← declarations project homes question roots)),
    ("mentions", Json.arr (← if question.survey then pure #[] else mentions project homes roots))]

/-- Newer versions load instances and notations only on request. -/
unsafe def importApart (names : Array Name) : IO Environment := do
  enableInitializersExecution
  let imports : Array Import := names.map ({ module := · })
  by first
    | exact importModules imports {} (loadExts := true)
    | exact importModules imports {}

unsafe def respond : MetaM Unit := do
  let some folder ← IO.getEnv "SPAN_QUERY" | throwError "SPAN_QUERY is not set"
  let folder : System.FilePath := folder
  let question ← IO.ofExcept (Question.parse (← IO.FS.readFile (folder / "question.json")))
  unless question.apart.isEmpty do setEnv (← importApart (#[`Init] ++ question.apart.map nameOf))
  let options (given : Options) := given.setBool `pp.funBinderTypes true |>.setBool `pp.proofs false
  let json ← withTheReader Core.Context ({ · with maxHeartbeats := 0 }) (withOptions options (answer question))
  IO.FS.writeFile (folder / "answer.json") json.compress

elab "#span_query" : command => Elab.Command.liftTermElabM (unsafe respond)

end SpanQuery
