// Opaque runs of lexemes: where a signature, a body or a command's arguments end.
// Each function starts at the current lexeme, and leaves the mark at the run's end.
#ifndef LEAN_RUNS_H
#define LEAN_RUNS_H

#include "lexemes.h"

typedef enum {
  TAKE,
  DEFER,  // it belongs to the run only if more of the run follows it
  STOP,
} Verdict;

typedef struct {
  const Word *previous;
  bool expects;      // the last lexeme cannot end a command
  bool needs_body;   // so nothing but a known command ends the run
  bool line_is_new;  // nothing on this line is taken yet
  bool in_prefix;    // inside an `open ... in` that may belong to the next command
  // While either holds, the mark stays where it is.
  bool after_bar;      // a `|` may have started the body
  bool after_command;  // a command may have ended an unclosed quotation
  unsigned quotation;  // the depth of brackets inside the outermost quotation, or 0
} Run;

static inline Run start_run(bool expects) { return (Run){.previous = &PLAIN_WORD, .expects = expects}; }

static inline unsigned base_depth(Scanner *s) {
  const Member *member = open_member(s);
  return member ? member->depth : 0;
}

static inline bool ends_member(const Scanner *s, const Run *run, const Member *member) {
  const Lexeme *x = &s->lexeme;
  if (x->kind == L_CLOSE) return member->depth > 0;
  if (member->kind == CONSTRUCTOR || member->kind == BRACKETED_FIELD) return false;
  if (member->kind == WHERE_HELPER && x->leading && !run->expects && x->column <= member->column + 1) {
    if (x->word->id == W_FINALLY || x->kind == L_DOC || x->kind == L_ATTRIBUTES) return true;
  }
  if (!x->leading || run->expects || x->kind == L_BAR || x->kind == L_ASSIGN) return false;
  if (member->kind == WHERE_HELPER && x->word->flags & IS_CLAUSE) return false;
  return x->column == member->column || x->column <= member->margin;
}

// Lean knows every command that the imports define. Here an unknown one is a word at the margin
// after something that can end a command.
static inline bool starts_unknown_command(const Scanner *s, const Run *run) {
  const Lexeme *x = &s->lexeme;
  if (run->expects || run->needs_body) return false;
  if (x->kind == L_HASH_WORD) return true;
  return x->kind == L_WORD && !s->state.flush && !(x->word->flags & (IS_CLAUSE | IS_TACTIC));
}

static inline bool before_word(Scanner *s) {
  while (peek(s) == ' ') advance(s);
  return starts_word(peek(s)) || peek(s) == OPENING_GUILLEMET;
}

// `lemma` is a keyword only where Mathlib or Batteries is imported, which one file does not show.
// Away from the margin it counts as one if it starts a line, before a name, in a file that has not
// used it as a name.
static inline bool starts_indented_lemma(Scanner *s, const Run *run) {
  Form form = s->state.form;
  if (!s->place.depth && (form == FORM_HEADER || form == FORM_OTHER || form == FORM_NOTE)) return true;
  if (run->line_is_new && !s->state.lemma_is_name && before_word(s)) return true;
  s->state.lemma_is_name = true;
  return false;
}

static inline Verdict judge(Scanner *s, Run *run) {
  const Lexeme *x = &s->lexeme;
  const Word *word = x->word;
  if (x->kind == L_END || x->kind == L_BROKEN) return STOP;
  if (x->kind == L_HINT) return DEFER;
  if (x->leading) {
    run->line_is_new = true;
    run->in_prefix = false;
  }
  bool at_margin = run->line_is_new && x->margin <= s->state.indent;
  if (run->quotation) {
    if (!at_margin || !word->starts) return x->kind == L_DOC || x->kind == L_ATTRIBUTES ? DEFER : TAKE;
    run->after_command = true;
    return s->state.failures < MAX_FAILURES ? TAKE : STOP;
  }
  const Member *member = open_member(s);
  if (member && s->place.depth <= member->depth && ends_member(s, run, member)) return STOP;
  if (x->kind == L_DOC || x->kind == L_ATTRIBUTES || x->kind == L_MODULE_DOC) return DEFER;
  if (word->flags & IS_MODIFIER && (run->line_is_new || !(word->flags & UNRESERVED))) return DEFER;

  bool bracketed = s->place.depth > 0, in_header = s->state.form == FORM_HEADER && !bracketed;
  switch (word->starts) {
    case ANYWHERE:
      return !bracketed || at_margin || (run->line_is_new && word->id == W_THEOREM) ? STOP : TAKE;
    case AT_MARGIN:
      if (word->id == W_LEMMA) return at_margin || starts_indented_lemma(s, run) ? STOP : TAKE;
      return at_margin || (in_header && run->line_is_new) ? STOP : TAKE;
    case UNLESS_TERM:
      if (in_header || (at_margin && !run->expects && !s->state.flush)) return STOP;
      run->in_prefix = run->line_is_new;
      return run->in_prefix ? DEFER : TAKE;
  }
  if (run->in_prefix && (x->kind == L_WORD || x->kind == L_OTHER)) {
    run->in_prefix = word->id != W_IN;
    return DEFER;
  }
  return at_margin && !bracketed && starts_unknown_command(s, run) ? STOP : TAKE;
}

static inline void take(Scanner *s, Run *run) {
  const Lexeme *x = &s->lexeme;
  if (x->leading && x->column <= s->state.indent && !s->place.depth &&
      (run->previous->flags & OPENS_BLOCK || x->word->flags & BINDS)) {
    s->state.flush = true;
  }
  // A block that starts no further right than a helper's name takes the lines under that name.
  Member *member = open_member(s);
  if (member && member->kind == WHERE_HELPER && x->leading && x->column &&
      x->column <= member->column && run->previous->flags & OPENS_BLOCK) {
    member->column = x->column - 1;
    if (member->margin > member->column) member->margin = member->column;
  }
  run->expects = true;
  switch (x->kind) {
    case L_OPEN:
    case L_QUOTATION:
      if (s->place.depth < UINT16_MAX) s->place.depth++;
      if (x->kind == L_QUOTATION && !run->quotation) run->quotation = s->place.depth;
      break;
    case L_CLOSE:
      if (run->quotation && run->quotation == s->place.depth) run->quotation = run->after_command = false;
      if (s->place.depth) s->place.depth--;
      else s->state.damaged = true;
      run->expects = false;
      break;
    case L_COLON: case L_ASSIGN: case L_ARROW: case L_LEFT_ARROW: case L_INFIX:
      break;
    default:
      run->expects = x->word->flags & EXPECTS || (x->word->id == W_WHERE && s->state.form == FORM_VALUE);
  }
  run->previous = x->word;
  run->line_is_new = run->in_prefix = false;
  if (!run->after_bar && !run->after_command) mark(s);
}

// The command, or its open member, has no more text.
static void finish(Scanner *s, const Run *run) {
  State *state = &s->state;
  if (run->after_command && state->failures < MAX_FAILURES) state->failures++;
  if (state->place.depth > base_depth(s)) {
    state->damaged = true;
    state->place.depth = (uint16_t)base_depth(s);
  }
  state->phase = state->open_members ? AT_MEMBER_END : AT_COMMAND;
}

static void expect_members(Scanner *s, MemberKind kind) {
  s->state.phase = AT_MEMBER;
  s->state.next_member = (uint8_t)kind;
  s->state.first_member = true;
}

static void read_arguments(Scanner *s) {
  bool in_header = s->state.form == FORM_HEADER, awaits_note = s->state.form == FORM_NOTE;
  bool after_in = false;
  Run run = start_run(in_header);
  for (Verdict verdict; (verdict = judge(s, &run)) != STOP; next(s)) {
    const Lexeme *x = &s->lexeme;
    if (x->kind == L_DOC && !in_header && (awaits_note || !x->leading)) awaits_note = false;
    else if (verdict == DEFER) continue;
    // An `in` makes this command a prefix, unless it turns out to be part of a term.
    after_in = x->word->id == W_IN && !s->place.depth && !after_in;
    if (after_in && in_header) break;
    if (after_in) run.line_is_new = false;
    else take(s, &run);
  }
  finish(s, &run);
}

static void read_body(Scanner *s, bool from_start) {
  State *state = &s->state;
  Run run = start_run(false);
  if (from_start && !state->open_members && (state->form == FORM_STRUCTURE || state->form == FORM_INDUCTIVE)) {
    mark(s);
    expect_members(s, state->form == FORM_STRUCTURE ? FIELD : CONSTRUCTOR);
    return;
  }
  bool has_helpers = state->form == FORM_VALUE && state->open_members < MAX_MEMBER_DEPTH;
  bool in_let = state->open_members && open_member(s)->kind == LET_HELPER;
  bool has_block = !from_start;  // which may claim a `;`
  for (Verdict verdict; (verdict = judge(s, &run)) != STOP; next(s)) {
    if (verdict == DEFER) continue;
    WordId id = s->lexeme.word->id;
    // A `where` that starts the body gives the fields of a structure instance.
    bool is_where = id == W_WHERE && !from_start && !s->place.depth;
    bool is_let_rec = id == W_REC && run.previous->id == W_LET && !run.quotation;
    bool is_separator = s->lexeme.kind == L_SEMICOLON && !has_block && s->place.depth == base_depth(s);
    if (state->form == FORM_INDUCTIVE && id == W_WITH && !state->open_members && !s->place.depth) {
      // Computed fields, which read as helpers do.
      take(s, &run);
      state->form = FORM_VALUE;
      expect_members(s, WHERE_HELPER);
      return;
    }
    if (in_let && (is_where || is_separator)) break;
    if (s->lexeme.word->flags & (OPENS_BLOCK | BINDS)) has_block = true;
    take(s, &run);
    from_start = false;
    if (has_helpers && (is_let_rec || (is_where && !state->open_members))) {
      expect_members(s, is_let_rec ? LET_HELPER : WHERE_HELPER);
      return;
    }
  }
  finish(s, &run);
}

#endif
