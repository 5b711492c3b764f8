// The tokens of the grammar, and the words that the scanner tells apart.
#ifndef LEAN_TOKENS_H
#define LEAN_TOKENS_H

// In the order of `externals` in grammar.js.
typedef enum {
  DOC_COMMENT,
  HINT_COMMENT,
  ATTRIBUTES,
  MODIFIER,
  DECLARATION_KEYWORD,
  ALIAS_KEYWORD,
  DERIVING_KEYWORD,
  NAMESPACE_KEYWORD,
  SECTION_KEYWORD,
  END_KEYWORD,
  IMPORT_KEYWORD,
  OPEN_KEYWORD,
  EXPORT_KEYWORD,
  VARIABLE_KEYWORD,
  ATTRIBUTE_KEYWORD,
  NOTATION_KEYWORD,
  PROSE_KEYWORD,
  OTHER_KEYWORD,
  EXIT,
  PRIORITY,
  NAME,
  SIGNATURE,
  BODY,
  DERIVING,
  ARGUMENTS,
  IN,
  PROSE,
  FIELD_START,
  CONSTRUCTOR_START,
  HELPER_START,
  MEMBER_END,
  DELIMITER,
  UNPLACED,
  END_OF_FILE,
} Token;

// What follows a command's keyword.
typedef enum {
  FORM_OTHER,      // anything
  FORM_NOTE,       // anything, with a doc comment that documents no declaration
  FORM_HEADER,     // names and bracketed groups, perhaps then `in`
  FORM_SCOPE,      // at most a name
  FORM_PREFIX,     // a name, and then the command that it is for
  FORM_PROSE,      // a doc comment
  FORM_NOTATION,   // a pattern, `=>` and an expansion
  FORM_VALUE,      // a name, a signature and a body
  FORM_AXIOM,      // the same, but the body may be left out
  FORM_STRUCTURE,  // a name, a signature and fields
  FORM_INDUCTIVE,  // a name, a signature and constructors
} Form;

// Where a word starts a command.
typedef enum {
  NOWHERE,
  AT_MARGIN,    // a library's keyword, which other projects may use as a name
  UNLESS_TERM,  // `open` and `set_option`, which terms and tactics have too
  ANYWHERE,     // reserved
} Starts;

enum {
  IS_MODIFIER = 1 << 0,
  IS_VISIBILITY = 1 << 1,  // a modifier that fields and constructors take
  UNRESERVED = 1 << 2,     // a modifier only at the start of a line
  EXPECTS = 1 << 3,        // more must follow it, at whatever column
  OPENS_BLOCK = 1 << 4,    // the next line sets the column of a block
  IS_CLAUSE = 1 << 5,      // goes on with the command before it, and is no name
  IS_TACTIC = 1 << 6,      // goes on with the command before it, but may be a name
  BINDS = 1 << 7,          // takes the next `:=` for itself
};

// The words that have a rule of their own.
typedef enum {
  W_ANY, W_ABBREV, W_CLASS, W_DERIVING, W_DO, W_EXAMPLE, W_FINALLY, W_FUN, W_IN, W_INDUCTIVE,
  W_INSTANCE, W_LEMMA, W_LET, W_MATCH, W_NONCOMPUTABLE, W_PRIORITY, W_RAW, W_REC, W_SCOPED,
  W_THEOREM, W_WHERE, W_WITH,
} WordId;

typedef struct {
  const char *text;
  unsigned char id, flags, starts, token, form;
} Word;

#define COMMAND(text, starts, token, form) {text, W_ANY, 0, starts, token, form}
#define DECLARES(text, id, starts, form) {text, id, 0, starts, DECLARATION_KEYWORD, form}
#define OTHER(text, starts) COMMAND(text, starts, OTHER_KEYWORD, FORM_OTHER)
#define RESERVED(text) OTHER(text, ANYWHERE)
#define NOTATION(text) COMMAND(text, ANYWHERE, NOTATION_KEYWORD, FORM_NOTATION)
#define TERM(text, id, flags) {text, id, flags, NOWHERE, OTHER_KEYWORD, FORM_OTHER}
#define TACTIC(text) TERM(text, W_ANY, IS_TACTIC)

static const Word PLAIN_WORD = TERM("", W_ANY, 0);

static const Word WORDS[] = {
    DECLARES("theorem", W_THEOREM, ANYWHERE, FORM_VALUE),
    DECLARES("lemma", W_LEMMA, AT_MARGIN, FORM_VALUE),
    DECLARES("def", W_ANY, ANYWHERE, FORM_VALUE),
    DECLARES("abbrev", W_ABBREV, ANYWHERE, FORM_VALUE),
    DECLARES("irreducible_def", W_ANY, ANYWHERE, FORM_VALUE),
    DECLARES("instance", W_INSTANCE, ANYWHERE, FORM_VALUE),
    DECLARES("example", W_EXAMPLE, ANYWHERE, FORM_VALUE),
    DECLARES("axiom", W_ANY, ANYWHERE, FORM_AXIOM),
    DECLARES("opaque", W_ANY, ANYWHERE, FORM_AXIOM),
    DECLARES("structure", W_ANY, ANYWHERE, FORM_STRUCTURE),
    DECLARES("class", W_CLASS, ANYWHERE, FORM_STRUCTURE),
    DECLARES("inductive", W_INDUCTIVE, ANYWHERE, FORM_INDUCTIVE),
    DECLARES("coinductive", W_ANY, AT_MARGIN, FORM_INDUCTIVE),
    {"deriving", W_DERIVING, 0, ANYWHERE, DERIVING_KEYWORD, FORM_HEADER},
    COMMAND("alias", AT_MARGIN, ALIAS_KEYWORD, FORM_HEADER),

    COMMAND("namespace", ANYWHERE, NAMESPACE_KEYWORD, FORM_SCOPE),
    COMMAND("with_weak_namespace", ANYWHERE, OTHER_KEYWORD, FORM_PREFIX),
    COMMAND("section", ANYWHERE, SECTION_KEYWORD, FORM_SCOPE),
    COMMAND("mutual", ANYWHERE, SECTION_KEYWORD, FORM_SCOPE),
    COMMAND("end", ANYWHERE, END_KEYWORD, FORM_SCOPE),
    COMMAND("import", ANYWHERE, IMPORT_KEYWORD, FORM_HEADER),
    COMMAND("open", UNLESS_TERM, OPEN_KEYWORD, FORM_HEADER),
    COMMAND("export", ANYWHERE, EXPORT_KEYWORD, FORM_HEADER),
    COMMAND("variable", ANYWHERE, VARIABLE_KEYWORD, FORM_HEADER),
    COMMAND("variable?", AT_MARGIN, VARIABLE_KEYWORD, FORM_HEADER),
    COMMAND("include", ANYWHERE, VARIABLE_KEYWORD, FORM_HEADER),
    COMMAND("omit", ANYWHERE, VARIABLE_KEYWORD, FORM_HEADER),
    COMMAND("attribute", ANYWHERE, ATTRIBUTE_KEYWORD, FORM_HEADER),
    COMMAND("universe", ANYWHERE, OTHER_KEYWORD, FORM_HEADER),
    COMMAND("set_option", UNLESS_TERM, OTHER_KEYWORD, FORM_HEADER),
    COMMAND("blueprint_comment", ANYWHERE, PROSE_KEYWORD, FORM_PROSE),
    COMMAND("library_note", AT_MARGIN, OTHER_KEYWORD, FORM_NOTE),
    COMMAND("library_note2", AT_MARGIN, OTHER_KEYWORD, FORM_NOTE),
    COMMAND("#adaptation_note", NOWHERE, OTHER_KEYWORD, FORM_NOTE),
    COMMAND("#exit", ANYWHERE, EXIT, FORM_OTHER),
    COMMAND("#doc", AT_MARGIN, EXIT, FORM_OTHER),  // the rest of the file is a Verso document

    NOTATION("notation"), NOTATION("notation3"), NOTATION("macro"), NOTATION("infix"),
    NOTATION("infixl"), NOTATION("infixr"), NOTATION("prefix"), NOTATION("postfix"),

    // The other commands of Lean 4.33 and its Init, and the commonest of Batteries and Mathlib.
    RESERVED("syntax"), RESERVED("macro_rules"), RESERVED("elab"), RESERVED("elab_rules"),
    RESERVED("declare_syntax_cat"), RESERVED("binder_predicate"), RESERVED("unif_hint"),
    RESERVED("declare_simp_like_tactic"), RESERVED("deprecated_syntax"),
    RESERVED("initialize"), RESERVED("builtin_initialize"), RESERVED("register_option"),
    RESERVED("register_builtin_option"), RESERVED("register_simp_attr"),
    RESERVED("register_label_attr"), RESERVED("register_grind_attr"),
    RESERVED("register_linter_set"), RESERVED("register_tactic_tag"),
    RESERVED("register_error_explanation"), RESERVED("tactic_extension"),
    RESERVED("recommended_spelling"), RESERVED("add_decl_doc"), RESERVED("docs_to_verso"),
    RESERVED("simproc"), RESERVED("dsimproc"), RESERVED("cbv_simproc"), RESERVED("simproc_decl"),
    RESERVED("dsimproc_decl"), RESERVED("cbv_simproc_decl"), RESERVED("grind_propagator"),
    RESERVED("grind_pattern"), RESERVED("grind_annotated"), RESERVED("init_grind_norm"),
    RESERVED("norm_cast_add_elim"), RESERVED("init_quot"), RESERVED("unlock_limits"),
    RESERVED("run_cmd"), RESERVED("run_elab"), RESERVED("run_meta"),
    RESERVED("show_panel_widgets"), RESERVED("deprecated_module"),
    RESERVED("assert_not_exists"), RESERVED("assert_not_imported"),
    RESERVED("proof_wanted"), RESERVED("initialize_simps_projections"),
    RESERVED("#eval"), RESERVED("#eval!"), RESERVED("#print"), RESERVED("#guard"),
    RESERVED("#reduce"), RESERVED("#synth"), RESERVED("#check_failure"), RESERVED("#where"),
    RESERVED("#version"), RESERVED("#with_exporting"), RESERVED("#import_path"),
    RESERVED("#check_assertions"), RESERVED("#guard_expr"), RESERVED("#check_tactic"),
    RESERVED("#check_tactic_failure"), RESERVED("#check_simp"), RESERVED("#grind_lint"),
    OTHER("#check", AT_MARGIN), OTHER("#guard_msgs", AT_MARGIN), OTHER("#time", AT_MARGIN),
    OTHER("unseal", AT_MARGIN), OTHER("seal", AT_MARGIN), OTHER("recall", AT_MARGIN),

    TERM("private", W_ANY, IS_MODIFIER | IS_VISIBILITY),
    TERM("protected", W_ANY, IS_MODIFIER | IS_VISIBILITY),
    TERM("public", W_ANY, IS_MODIFIER | UNRESERVED), TERM("meta", W_ANY, IS_MODIFIER | UNRESERVED),
    TERM("noncomputable", W_NONCOMPUTABLE, IS_MODIFIER), TERM("partial", W_ANY, IS_MODIFIER),
    TERM("unsafe", W_ANY, IS_MODIFIER), TERM("nonrec", W_ANY, IS_MODIFIER),
    TERM("local", W_ANY, IS_MODIFIER), TERM("scoped", W_SCOPED, IS_MODIFIER),

    TERM("by", W_ANY, IS_CLAUSE | EXPECTS | OPENS_BLOCK),
    TERM("do", W_DO, IS_CLAUSE | EXPECTS | OPENS_BLOCK),
    TERM("where", W_WHERE, IS_CLAUSE | OPENS_BLOCK),
    TERM("calc", W_ANY, IS_CLAUSE | EXPECTS | OPENS_BLOCK),
    TERM("decreasing_by", W_ANY, IS_CLAUSE | EXPECTS | OPENS_BLOCK),
    TERM("termination_by", W_ANY, IS_CLAUSE | EXPECTS), TERM("termination_by?", W_ANY, IS_CLAUSE),
    TERM("partial_fixpoint", W_ANY, IS_CLAUSE), TERM("inductive_fixpoint", W_ANY, IS_CLAUSE),
    TERM("coinductive_fixpoint", W_ANY, IS_CLAUSE), TERM("finally", W_FINALLY, IS_CLAUSE | EXPECTS),
    TERM("extends", W_ANY, IS_CLAUSE | EXPECTS), TERM("with", W_WITH, IS_CLAUSE | EXPECTS),
    TERM("fun", W_FUN, IS_CLAUSE | EXPECTS), TERM("match", W_MATCH, IS_CLAUSE | EXPECTS),
    TERM("if", W_ANY, IS_CLAUSE | EXPECTS), TERM("then", W_ANY, IS_CLAUSE | EXPECTS),
    TERM("else", W_ANY, IS_CLAUSE | EXPECTS), TERM("from", W_ANY, IS_CLAUSE | EXPECTS),
    TERM("show", W_ANY, IS_CLAUSE | EXPECTS), TERM("suffices", W_ANY, IS_CLAUSE | EXPECTS),
    TERM("using", W_ANY, IS_CLAUSE | EXPECTS), TERM("in", W_IN, IS_CLAUSE | EXPECTS),
    TERM("for", W_ANY, IS_CLAUSE | EXPECTS), TERM("sorry", W_ANY, IS_CLAUSE),

    TERM("let", W_LET, IS_CLAUSE | BINDS), TERM("have", W_ANY, IS_CLAUSE | BINDS),
    TERM("letI", W_ANY, IS_CLAUSE | BINDS), TERM("haveI", W_ANY, IS_CLAUSE | BINDS),
    TERM("let_fun", W_ANY, IS_CLAUSE | BINDS), TERM("let_delayed", W_ANY, IS_CLAUSE | BINDS),
    TERM("obtain", W_ANY, IS_TACTIC | BINDS),

    TACTIC("admit"), TACTIC("aesop"), TACTIC("all_goals"), TACTIC("apply"), TACTIC("assumption"),
    TACTIC("cases"), TACTIC("constructor"), TACTIC("decide"), TACTIC("exact"), TACTIC("grind"),
    TACTIC("induction"), TACTIC("intro"), TACTIC("linarith"), TACTIC("native_decide"),
    TACTIC("nlinarith"), TACTIC("norm_num"), TACTIC("omega"), TACTIC("rcases"), TACTIC("refine"),
    TACTIC("rfl"), TACTIC("ring"), TACTIC("rw"), TACTIC("simp"), TACTIC("simp_all"),
    TACTIC("simpa"), TACTIC("trivial"), TACTIC("unfold"), TACTIC("use"),

    TERM("priority", W_PRIORITY, 0), TERM("r", W_RAW, 0), TERM("rec", W_REC, 0),
};

#define WORD_COUNT (sizeof WORDS / sizeof *WORDS)
_Static_assert(WORD_COUNT < 256, "the scanner's hash table has one byte for each word");

#endif
