/-
Writes a declaration in a form that keeps its meaning and drops its spelling: no proofs, binder
names, auxiliary names or positions. span hashes that form.

This file must compile on Lean 4.9 and on the latest Lean, so it keeps to old, plain parts of the API.
-/
import Lean

namespace SpanQuery
open Lean Meta

/-- What a pin holds: a declaration, or the one `field` that an instance supplies. -/
structure Node where
  name : Name
  field : Name := .anonymous
  deriving BEq, Inhabited

def Node.key (node : Node) : Name :=
  if node.field.isAnonymous then node.name else .str (.num node.name 0) node.field.toString

def userName (name : Name) : Name := (privateToUserName? name).getD name

def lastPart : Name → String
  | .str _ part => part
  | name => name.toString

/-- Whether Lean or a macro chose the name, so that it may change when nothing else does. -/
def isAuxiliary (name : Name) : MetaM Bool := do
  if name.hasMacroScopes || (userName name).isInternal || isMatcherCore (← getEnv) name then
    return true
  return (← getEnv).contains name.getPrefix && (← findDeclarationRanges? name).isNone

/-- For a constructor or a recursor: its type, and which part of the type it is. -/
def partOf (env : Environment) (name : Name) : Option (Name × String) :=
  match env.find? name with
  | some (.ctorInfo info) => some (info.induct, toString info.cidx)
  | some (.recInfo _) => some (name.getPrefix, lastPart name)
  | _ =>
    let isPart := isAuxRecursor env name || isNoConfusion env name
    if isPart && (env.find? name.getPrefix matches some (.inductInfo _)) then
      some (name.getPrefix, lastPart name)
    else none

/-- A recursive definition as it was written, and not as Lean encodes its recursion. -/
def writtenValue (env : Environment) (info : ConstantInfo) : Option Expr :=
  match info with
  | .defnInfo definition =>
    ((Elab.Structural.eqnInfoExt.find? env info.name).map (·.value)) <|>
    ((Elab.WF.eqnInfoExt.find? env info.name).map (·.value)) <|> some definition.value
  | .opaqueInfo constant =>
    match [`_impl, `_unsafe_rec].findSome? fun suffix => env.find? (info.name ++ suffix) with
    | some (.defnInfo body) => some body.value  -- of a `partial def`
    | _ => some constant.value
  | _ => none

def isProofTerm (e : Expr) : MetaM Bool := do
  try isProof e catch _ => return false

/-- A field of a structure, applied. -/
structure Access where
  owner : Name
  field : Name
  index : Nat
  parameters : Array Expr
  subject : Expr
  arguments : Array Expr

def access? (env : Environment) (e : Expr) : Option Access :=
  match e.getAppFn with
  | .proj owner index subject => do
    guard (isStructure env owner)
    return ⟨owner, ← (getStructureFields env owner)[index]?, index, #[], subject, e.getAppArgs⟩
  | .const name _ => do
    let info ← env.getProjectionFnInfo? name
    let .ctorInfo made ← env.find? info.ctorName | none
    let (all, count) := (e.getAppArgs, made.numParams)
    return ⟨made.induct, .mkSimple (lastPart name), info.i, all.extract 0 count, ← all[count]?,
      all.extract (count + 1) all.size⟩
  | _ => none

def Access.isParent (env : Environment) (access : Access) : Bool :=
  (isSubobjectField? env access.owner access.field).isSome

/-- What the reading of each constant needs, worked out once. -/
structure Facts where
  isOwn : Bool
  isWatched : Bool
  isAuxiliary : Bool
  /-- An instance that a dependency offers to every search, or a step up its hierarchy. -/
  isRoute : Bool
  /-- Deprecated, and defined as another constant: what a rename leaves behind. -/
  isOldName : Bool
  part : Option (Name × String)
  /-- For each argument, whether it is an instance. -/
  instances : Array Bool
  /-- Its universe parameters in order of first use, since their declared order follows their names. -/
  universes : Array Nat
  deriving Inhabited

structure Project where
  /-- "" for the project's own constants, and "lean4" for the toolchain's. -/
  packageOf : Name → String
  watched : Array String
  facts : IO.Ref (NameMap Facts)
  /-- For a dependency's instance, what supplies each of its operations. -/
  operations : IO.Ref (PersistentHashMap Expr (Array Node))

def Project.isOwn (project : Project) (name : Name) : Bool := project.packageOf name == ""

def instanceBinders : Expr → Array Bool → Array Bool
  | .forallE _ _ body info, found => instanceBinders body (found.push info.isInstImplicit)
  | _, found => found

def universeOrder (info : ConstantInfo) : Array Name :=
  let used := (collectLevelParams {} info.type).params
  used ++ info.levelParams.toArray.filter (!used.contains ·)

def Project.factsOf (project : Project) (name : Name) : MetaM Facts := do
  if let some facts := (← project.facts.get).find? name then return facts
  let env ← getEnv
  let info ← getConstInfo name
  let isOwn := project.isOwn name
  let part := partOf env name
  let isFound := (← Meta.isInstance name) || name == ``Classical.propDecidable
    || name == ``inferInstance || name == `inferInstanceAs
  let facts : Facts := {
    isOwn, part
    isWatched := project.watched.contains (project.packageOf name)
    isAuxiliary := ← if part.isSome then pure false else SpanQuery.isAuxiliary name
    isOldName := Linter.isDeprecated env name && (info matches .defnInfo _) && info.value!.eta.isConst
    isRoute := !isOwn && isFound
    instances := instanceBinders info.type #[]
    universes := (universeOrder info).filterMap fun u => info.levelParams.toArray.findIdx? (· == u) }
  project.facts.modify (·.insert name facts)
  return facts

/-- The form is a table. Each row is a term, and names its subterms by their rows. Row 0 is any proof. -/
structure Form where
  rows : Array String := #["proof"]
  uses : Array Node := #[]
  /-- Watched by name. They are no part of the form, since they come and go with a route. -/
  extras : Array Node := #[]
  auxiliaries : Array Name := #[]
  numbers : NameMap Nat := {}
  seen : PersistentHashMap Expr Nat := {}

structure Reader where
  project : Project
  node : Node
  form : IO.Ref Form
  /-- The bound variables, outermost first. -/
  bound : Array Expr := #[]

abbrev ReadM := ReaderT Reader MetaM

def factsOf (name : Name) : ReadM Facts := do (← read).project.factsOf name

def row (text : String) : ReadM Nat := do
  (← read).form.modifyGet fun form =>
    match form.numbers.find? (.mkSimple text) with
    | some number => (number, form)
    | none => (form.rows.size, { form with
        numbers := form.numbers.insert (.mkSimple text) form.rows.size, rows := form.rows.push text })

def compound (tag : String) (parts : Array Nat) : ReadM Nat :=
  row (parts.foldl (fun text part => text.push ' ' ++ toString part) tag)

/-- A name counts by its place among the uses, so that a rename changes nothing. -/
def use (node : Node) : ReadM String := do
  if node == (← read).node then return "self"
  (← read).form.modifyGet fun form =>
    match form.uses.findIdx? (· == node) with
    | some place => (s!"use{place}", form)
    | none => (s!"use{form.uses.size}", { form with uses := form.uses.push node })

def extra (node : Node) : ReadM Unit := do
  unless node == (← read).node do
    (← read).form.modify fun form =>
      if form.extras.contains node then form else { form with extras := form.extras.push node }

def levelText : Level → String
  | .succ level => levelText level ++ "+"
  | .max a b => s!"max({levelText a},{levelText b})"
  | .imax a b => s!"imax({levelText a},{levelText b})"
  | .param name => lastPart name
  | _ => "0"

def constant (name : Name) (levels : List Level) : ReadM Nat := do
  let facts ← factsOf name
  let head ← if let some (owner, part) := facts.part then
      pure s!"{← use { name := owner }}.{part}"
    else if facts.isAuxiliary then
      (← read).form.modifyGet fun form =>
        match form.auxiliaries.findIdx? (· == name) with
        | some place => (s!"aux{place}", form)
        | none => (s!"aux{form.auxiliaries.size}", { form with auxiliaries := form.auxiliaries.push name })
    else use { name }
  row (facts.universes.foldl (fun text i => s!"{text} {levelText (levels.getD i .zero).normalize}") head)

/-- If the term is a step of a dependency's route to an instance: the instances that it starts from. -/
def routeStep? (e : Expr) : ReadM (Option (Array Expr)) := do
  let env ← getEnv
  if let some access := access? env e then
    if isClass env access.owner && !(← factsOf access.owner).isOwn && access.isParent env then
      return some #[access.subject]
  let .const name _ := e.getAppFn | return none
  let facts ← factsOf name
  unless facts.isRoute do return none
  if facts.isWatched then extra { name }
  let arguments := e.getAppArgs
  if name == `inferInstanceAs then return some (arguments.extract 1 2)
  let mut found := #[]
  for argument in arguments, isInstance in facts.instances do
    if isInstance then found := found.push argument
  return some found

/-- The project's own instances and the variables that a route starts from. -/
partial def routeStarts (e : Expr) (found : Array Expr := #[]) : ReadM (Array Expr) := do
  let e := e.consumeMData.headBeta.eta
  if ← isProofTerm e then return found
  if let some earlier ← routeStep? e then
    return ← earlier.foldlM (fun found each => routeStarts each found) found
  if e.isLambda then
    -- Such as `fun a => Nat.decEq a 0`, which holds nothing but a route.
    let inner ← lambdaTelescope e fun locals body => do
      let starts ← routeStarts body
      return starts.map fun start =>
        if start.hasAnyFVar (locals.contains <| .fvar ·) then start.getAppFn else start
    if inner.all (fun start => start.isConst || start.isFVar && e.containsFVar start.fvarId!) then
      return inner.foldl (fun found each => if found.contains each then found else found.push each) found
  return if found.contains e then found else found.push e

/--
Unfolds a dependency's instances until `e` is a structure written out. Also gives the last instance
that was unfolded, which is the one that wrote it.
-/
partial def writtenOut (e : Expr) (writer : Option Expr := none) : ReadM (Option (Expr × Expr)) := do
  let env ← getEnv
  let e := e.consumeMData.headBeta
  if let .letE _ _ value body _ := e then return ← writtenOut (body.instantiate1 value) writer
  if let some access := access? env e then
    let some (whole, writer) ← writtenOut access.subject writer | return none
    let fields := (getStructureFields env access.owner).size
    let part := whole.getArg! (whole.getAppNumArgs - fields + access.index)
    return ← writtenOut (part.beta access.arguments) writer
  let .const name levels := e.getAppFn | return none
  let facts ← factsOf name
  match env.find? name with
  | some (.ctorInfo made) =>
    return if e.getAppNumArgs == made.numParams + made.numFields then writer.map (e, ·) else none
  | some (.defnInfo info) =>
    unless facts.isRoute || (facts.isAuxiliary && !facts.isOwn) do return none
    let value := (info.value.instantiateLevelParams info.levelParams levels).beta e.getAppArgs
    writtenOut value (if facts.isAuxiliary then writer else some e)
  | _ => return none

/-- The dependency's instance that gives a method its value, by whatever route it was reached. -/
partial def supplier? (owner field : Name) (subject : Expr) : ReadM (Option (Expr × Name)) := do
  let env ← getEnv
  let some (whole, writer) ← writtenOut subject | return none
  let fields := getStructureFields env owner
  let some index := fields.findIdx? (· == field) | return none
  let value := (whole.getArg! (whole.getAppNumArgs - fields.size + index)).consumeMData.eta
  if let some access := access? env value then
    if isClass env access.owner && access.arguments.isEmpty then
      return ← supplier? access.owner access.field access.subject
  return some (writer, field)

/-- Watches the operations of a dependency's instance that is passed on whole, such as a `Monoid ℕ`. -/
def watchOperations (e : Expr) : ReadM Unit := do
  if e.hasFVar || (← routeStep? e).isNone then return
  let project := (← read).project
  if let some nodes := (← project.operations.get).find? e then return ← nodes.forM extra
  let env ← getEnv
  let mut nodes := #[]
  if let .const owner _ := (← whnfR (← inferType e)).getAppFn then
    for name in if isStructure env owner then getStructureFieldsFlattened env owner false else #[] do
      let value ← mkProjection e name
      if ← isProofTerm value then continue
      let some access := access? env value | continue
      let some (writer, field) ← supplier? access.owner access.field access.subject | continue
      let name := writer.getAppFn.constName!
      -- The operations of Lean's own types change only in how they are computed.
      if project.packageOf name != "lean4" then nodes := nodes.push { name, field : Node }
  project.operations.modify (·.insert e nodes)
  nodes.forM extra

/-- The fields of a dependency's structure as it is built here, through those that it extends. -/
partial def givenFields (e : Expr) : ReadM (Option (Array (Name × Expr) × Array Expr)) := do
  let env ← getEnv
  let .const name _ := e.consumeMData.getAppFn | return none
  let some (.ctorInfo made) := env.find? name | return none
  let arguments := e.consumeMData.getAppArgs
  unless isClass env made.induct && isStructure env made.induct && !(← factsOf name).isOwn
    && arguments.size == made.numParams + made.numFields do return none
  let mut fields : Array (Name × Expr) := #[]
  let mut parents : Array Expr := #[]
  for field in getStructureFields env made.induct, value in arguments.extract made.numParams arguments.size do
    if (isSubobjectField? env made.induct field).isNone then
      fields := fields.push (field, value)
    else if let some (inner, above) ← givenFields value then
      fields := fields ++ inner
      parents := parents ++ above
    else parents := parents.push value
  return some (fields.qsort (lastPart ·.1 < lastPart ·.1), parents)

def within (x : Expr) (action : ReadM Nat) : ReadM Nat :=
  withReader (fun reader => { reader with bound := reader.bound.push x }) action

mutual

partial def term (e : Expr) : ReadM Nat := do
  let reader ← read
  -- A variable counts by its distance from its binder, so an open term's row depends on the depth.
  let key := if e.hasFVar then .app e (mkRawNatLit reader.bound.size) else e
  if let some number := (← reader.form.get).seen.find? key then return number
  let number ← if ← isProofTerm e then pure 0 else data e
  reader.form.modify fun form => { form with seen := form.seen.insert key number }
  return number

partial def terms (all : Array Expr) (found : Array Nat := #[]) : ReadM (Array Nat) :=
  all.foldlM (init := found) fun found e => do
    let number ← term e
    return if number == 0 then found else found.push number

partial def binder (tag : String) (type body : Expr) (info : BinderInfo) : ReadM Nat := do
  let domain ← term type
  withLocalDecl `x info type fun x => do
    compound tag #[domain, ← within x (term (body.instantiate1 x))]

partial def data (e : Expr) : ReadM Nat := do
  match e with
  | .mdata _ inner => term inner
  | .sort level => row s!"sort {levelText level.normalize}"
  | .lit (.natVal value) => row s!"number {value}"
  | .lit (.strVal value) => row s!"string {toJson value |>.compress}"
  | .fvar _ =>
    let bound := (← read).bound
    match bound.findIdx? (· == e) with
    | some place => row s!"variable {bound.size - place}"
    | none => row "given"
  | .forallE _ type body info => binder "forall" type body info
  | .lam _ type body info => if e.eta.isLambda then binder "fun" type body info else term e.eta
  | .letE _ type value body _ =>
    if ← isProofTerm value then return ← term (body.instantiate1 value)
    let given ← terms #[type, value]
    withLetDecl `x type value fun x => do
      compound "let" (given.push (← within x (term (body.instantiate1 x))))
  | _ => application e

partial def application (e : Expr) : ReadM Nat := do
  let env ← getEnv
  let (head, arguments) := (e.getAppFn, e.getAppArgs)
  if head.isLambda || head.isMData then return ← term (head.consumeMData.beta arguments)
  if e.isAppOf ``sorryAx then return ← row "sorry"  -- its arguments hold its position
  for (name, count) in [(`panicWithPosWithDecl, 7), (`panicWithPos, 6)] do
    if head.isConstOf name && arguments.size ≥ count then  -- so do these, after the default value
      return ← compound "panic" (← terms (arguments.extract 0 2 ++ arguments.extract count arguments.size))
  if e.isAppOfArity ``autoParam 2 then return ← term arguments[0]!
  if e.isAppOfArity ``outParam 1 || e.isAppOfArity ``semiOutParam 1 then return ← term arguments[0]!
  if e.isAppOfArity `letFun 4 then  -- `have`, in older versions
    if let .lam name type body _ := arguments[3]! then
      return ← term (.letE name type arguments[2]! body false)
  if let .const name levels := head then
    if (← factsOf name).isOldName then
      let info ← getConstInfo name
      return ← term (mkAppN (info.value!.eta.instantiateLevelParams info.levelParams levels) arguments)
  if (← routeStep? e).isSome then
    watchOperations e
    let parts ← instances #[e] (← suppliers e #[])
    return ← if parts.size == 1 then pure parts[0]! else compound "instance" parts
  if let some access := access? env e then return ← field access
  if let some (fields, parents) ← givenFields e then
    let mut parts := #[]
    for (name, value) in fields do
      unless ← isProofTerm value do parts := parts.push (← compound (lastPart name) #[← term value])
    parents.forM watchOperations
    return ← compound "fields" (← instances parents parts)
  match head with
  | .const name levels =>
    let facts ← factsOf name
    let parts := #[← constant name levels]
    if facts.isOwn || !facts.instances.contains true then
      return ← if arguments.isEmpty then pure parts[0]! else compound "apply" (← terms arguments parts)
    -- How a dependency splits its assumptions among classes is a matter of its hierarchy.
    let mut plain := #[]
    let mut found := #[]
    for argument in arguments, place in [0:arguments.size] do
      if facts.instances.getD place false then found := found.push argument
      else plain := plain.push argument
    found.forM watchOperations
    let parts ← instances found (← terms plain parts)
    if parts.size == 1 then pure parts[0]! else compound "apply" parts
  | .proj _ index subject => compound s!"project{index}" (← terms (#[subject] ++ arguments))
  | _ => if e.isApp then compound "apply" (← terms (#[head] ++ arguments)) else row "unknown"

partial def field (access : Access) : ReadM Nat := do
  let env ← getEnv
  if (← factsOf access.owner).isOwn then
    let head := s!"{← use { name := access.owner }}.field{access.index}"
    return ← compound head (← terms (#[access.subject] ++ access.arguments))
  -- A dependency's field counts by itself, whichever structure of the hierarchy declares it.
  let head ← use { name := (getProjFnForField? env access.owner access.field).getD access.owner }
  unless isClass env access.owner do
    let mut subject := access.subject
    repeat
      let some inner := access? env subject | break
      if !inner.isParent env || (← factsOf inner.owner).isOwn then break
      subject := inner.subject
    return ← compound head (← terms (#[subject] ++ access.arguments))
  let mut parts := #[]
  for parameter in (← whnfR (← inferType access.subject)).getAppArgs,
      isInstance in (← factsOf access.owner).instances do
    unless isInstance do parts := parts.push (← term parameter)
  parts ← supplied access.owner access.field access.subject parts
  compound head (← terms access.arguments (← instances #[access.subject] parts))

/-- Adds the instance that supplies a method, and those that supply its own assumptions. -/
partial def supplied (owner field : Name) (subject : Expr) (parts : Array Nat) : ReadM (Array Nat) := do
  let some (writer, field) ← supplier? owner field subject | return parts
  let parts := parts.push (← row (← use { name := writer.getAppFn.constName!, field }))
  ((← routeStep? writer).getD #[]).foldlM (fun parts each => suppliers each parts) parts

/-- Likewise for an instance that is passed on, if its class has just one field. -/
partial def suppliers (e : Expr) (parts : Array Nat) : ReadM (Array Nat) := do
  let env ← getEnv
  let .const owner _ := (← whnfR (← inferType e)).getAppFn | return parts
  unless isStructure env owner && !(← isProofTerm e) do return parts
  let #[only] := getStructureFieldsFlattened env owner true | return parts
  supplied owner only e parts

/-- Adds where the routes to these instances start. -/
partial def instances (all : Array Expr) (parts : Array Nat) : ReadM (Array Nat) := do
  let bound := (← read).bound
  let rank (e : Expr) := match e.getAppFn with
    | .const name _ => (bound.size, toString (userName name))
    | head => ((bound.findIdx? (· == head)).getD 0, "")
  let mut found := #[]
  for e in all do
    let starts := (← routeStarts e).qsort fun a b =>
      (rank a).1 < (rank b).1 || ((rank a).1 == (rank b).1 && (rank a).2 < (rank b).2)
    for start in starts do
      unless start.isFVar && !bound.contains start do
        let number ← term start
        -- Two instances that are passed by hand keep their places.
        if start == e || !found.contains number then found := found.push number
  return parts ++ found

end

/-- With the universe parameters named by their order of first use. -/
def renamed (info : ConstantInfo) (e : Expr) : Expr :=
  let names := (universeOrder info).toList
  e.instantiateLevelParams names ((List.range names.length).map fun i => .param (.mkSimple s!"u{i}"))

/-- Enters a dependency's parameters. Its instance parameters are left out, as in `application`. -/
partial def parameters (locals : List Expr) (inner : ReadM Nat) : ReadM Nat := do
  let x :: rest := locals | inner
  let declared ← x.fvarId!.getDecl
  if declared.binderInfo.isInstImplicit then return ← parameters rest inner
  compound "parameter" #[← term declared.type, ← within x (parameters rest inner)]

/-- Each field of a structure, through those that it extends, with its value for `self`. -/
def fieldsOf (owner : Name) (self : Expr) : MetaM (Array (Name × Expr)) := do
  let names := getStructureFieldsFlattened (← getEnv) owner false
  (names.qsort (lastPart · < lastPart ·)).mapM fun name => return (name, ← mkProjection self name)

/-- The value that an instance, applied to its parameters, gives a field. -/
partial def suppliedValue (e : Expr) (field : Name) (isWhole := true) : ReadM (Option Expr) := do
  let some (whole, _) ← writtenOut e (if isWhole then none else some e) | return none
  let some (.ctorInfo made) := (← getEnv).find? whole.getAppFn.constName! | return none
  let values := whole.getAppArgs.extract made.numParams whole.getAppNumArgs
  let names := getStructureFields (← getEnv) made.induct
  if let some place := names.findIdx? (· == field) then return values[place]?
  for value in values do
    if let some found ← suppliedValue value field false then return some found
  return none

def dependency (info : ConstantInfo) : ReadM Nat := do
  let env ← getEnv
  let self := renamed info (mkConst info.name (info.levelParams.map .param))
  let type := renamed info info.type
  let wanted := (← read).node.field
  if !wanted.isAnonymous then
    return ← forallTelescopeReducing type fun locals _ => do
      let value := (← suppliedValue (mkAppN self locals) wanted).getD self
      parameters locals.toList (do compound (lastPart wanted) #[← term value])
  if let some projection := env.getProjectionFnInfo? info.name then
    let count := (← getConstInfoCtor projection.ctorName).numParams + 1
    return ← forallBoundedTelescope type count fun _ result => do
      compound s!"field {lastPart info.name}" #[← term result]
  if isStructure env info.name then
    return ← forallTelescopeReducing type fun locals _ => parameters locals.toList do
      withLocalDeclD `self (mkAppN self locals) fun x => do
        compound "structure" (← (← fieldsOf info.name x).mapM fun (name, value) => do
          compound (lastPart name) #[← term (← inferType value)])
  forallTelescope type fun locals result => parameters locals.toList do
    match info, ← isProp type with
    | .defnInfo _, false =>
      let value := renamed info ((writtenValue env info).getD self)
      compound "definition" #[← term result, ← term (value.beta locals)]
    | .inductInfo made, _ =>
      let fixed := locals.extract 0 made.numParams
      compound "inductive" (← made.ctors.toArray.mapM fun name => do
        term (← instantiateForall (renamed info (← getConstInfo name).type) fixed))
    | _, true => term result
    -- With no value to go by, only its name tells it from others of its type.
    | _, false => compound s!"constant {lastPart info.name}" #[← term result]

def declaration (info : ConstantInfo) : ReadM Nat := do
  let env ← getEnv
  let type ← term (renamed info info.type)
  -- A matcher's type gives its patterns in order, and its value differs between versions of Lean.
  if isMatcherCore env info.name || (← isProp info.type) then return type
  if let some (_, part) := partOf env info.name then return ← compound s!"part {part}" #[type]
  if let .inductInfo made := info then
    return ← compound s!"inductive {made.numParams}" <| #[type] ++
      (← made.ctors.toArray.mapM fun name => do term (renamed info (← getConstInfo name).type))
  let some value := writtenValue env info | compound "constant" #[type]
  let tag := if info matches .opaqueInfo _ then "opaque" else "definition"
  compound tag #[type, ← term (renamed info value)]

def Project.run (project : Project) (node : Node) (action : ReadM α) : MetaM α := do
  action.run { project, node, form := ← IO.mkRef {} }

def Project.formOf (project : Project) (node : Node) : MetaM Form := project.run node do
  let info ← getConstInfo node.name
  let mut parts := #[← if project.isOwn node.name then declaration info else dependency info]
  let form := (← read).form
  repeat
    let some name := (← form.get).auxiliaries[parts.size - 1]? | break
    parts := parts.push (← declaration (← getConstInfo name))
  discard (compound "whole" parts)
  form.get

end SpanQuery
