// The external scanner of the outline grammar. It gives every token, one for each call, and
// State.phase says which is due. A part that is missing is an empty token.

#include "members.h"
#include "tree_sitter/alloc.h"

static Token read_unplaced(Scanner *s) {
  s->state.form = FORM_OTHER;
  mark(s);
  next(s);
  read_arguments(s);
  s->state.damaged = false;
  return UNPLACED;
}

// `class inductive`, `class abbrev`, `deriving [noncomputable] instance`, or the clause `deriving A, B`.
static Token read_after_keyword(Scanner *s, const Word *keyword, const bool *valid) {
  State *state = &s->state;
  next(s);
  WordId id = s->lexeme.leading ? W_ANY : s->lexeme.word->id;
  if (keyword->id == W_CLASS) {
    if (id == W_INDUCTIVE || id == W_ABBREV) {
      mark(s);
      state->form = id == W_INDUCTIVE ? FORM_INDUCTIVE : FORM_AXIOM;
    }
    return DECLARATION_KEYWORD;
  }
  if (id == W_NONCOMPUTABLE) {
    next(s);
    id = s->lexeme.word->id;
  }
  if (id == W_INSTANCE) {
    mark(s);
    return DERIVING_KEYWORD;
  }
  read_arguments(s);
  return valid[DERIVING] ? DERIVING : UNPLACED;
}

static Token read_command(Scanner *s, const bool *valid) {
  static const Phase AFTER_KEYWORD[] = {
      [FORM_OTHER] = AT_ARGUMENTS, [FORM_HEADER] = AT_ARGUMENTS,   [FORM_SCOPE] = AT_NAME,
      [FORM_PROSE] = AT_PROSE,     [FORM_NOTATION] = AT_SIGNATURE, [FORM_VALUE] = AT_NAME,
      [FORM_AXIOM] = AT_NAME,      [FORM_STRUCTURE] = AT_NAME,     [FORM_INDUCTIVE] = AT_NAME,
      [FORM_NOTE] = AT_ARGUMENTS,  [FORM_PREFIX] = AT_ARGUMENTS,
  };
  State *state = &s->state;
  const Lexeme *x = &s->lexeme;
  const Word *word = x->word;
  bool after_prefix = !valid[END_OF_FILE];
  state->flush = false;
  state->phase = AT_COMMAND;
  if (x->kind == L_BROKEN) return UNPLACED;
  if (after_prefix && (x->kind == L_END || word->token == EXIT)) {
    // The prefixes belong to nothing. A comment may have moved the mark, which is harmless.
    return UNPLACED;
  }
  if (x->leading && word->id != W_DERIVING && (!after_prefix || x->column < state->indent)) {
    state->indent = x->column;
  }
  if (word->token == EXIT) {
    while (!at_end(s)) advance(s);
  }
  mark(s);
  if (x->kind == L_END) {
    state->phase = AT_END;
    return END_OF_FILE;
  }
  if (word->token == EXIT) return EXIT;
  Token prefix = prefix_token(x, IS_MODIFIER);
  if (prefix != UNPLACED) return prefix;
  if (word->id == W_IN && valid[IN]) return IN;
  if ((x->kind != L_WORD && x->kind != L_HASH_WORD) || word->flags & IS_CLAUSE) return read_unplaced(s);
  state->form = word->form;
  state->phase = (uint8_t)(word->id == W_EXAMPLE ? AT_SIGNATURE : AFTER_KEYWORD[word->form]);
  if (word->id == W_CLASS || word->id == W_DERIVING) return read_after_keyword(s, word, valid);
  return word->token;
}

static Token read_name(Scanner *s, const bool *valid) {
  State *state = &s->state;
  const Lexeme *x = &s->lexeme;
  bool is_scope = state->form == FORM_SCOPE;
  if (is_name(s) && !(is_scope && x->leading && x->column <= state->indent)) {
    mark_name(s);
    state->phase = is_scope ? AT_COMMAND : AT_SIGNATURE;
    return NAME;
  }
  return is_scope ? read_command(s, valid) : read_signature(s, valid[PRIORITY]);
}

static Token read_token(Scanner *s, const bool *valid) {
  State *state = &s->state;
  switch (state->phase) {
    case AT_NAME:
      return read_name(s, valid);
    case AT_SIGNATURE:
      return read_signature(s, false);
    case AT_BODY:
    case AT_REST_OF_BODY:
      read_body(s, state->phase == AT_BODY);
      return BODY;
    case AT_ARGUMENTS:
      if (state->form == FORM_PREFIX && is_name(s)) {
        mark(s);
        state->phase = AT_IN;
      } else {
        read_arguments(s);
      }
      return ARGUMENTS;
    case AT_MEMBER:
      return read_member_start(s);
    case AT_MEMBER_HEAD:
      return read_member_head(s, valid);
    case AT_MEMBER_END:
      return read_member_end(s);
    case AT_PROSE:
      if (s->lexeme.kind != L_DOC) break;
      mark(s);
      state->phase = AT_COMMAND;
      return PROSE;
  }
  return read_command(s, valid);
}

bool tree_sitter_lean_outline_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  Scanner *s = payload;
  State *state = &s->state;
  if (state->phase == AT_END) return false;
  s->lexer = lexer;
  s->place = state->place;
  mark(s);
  if (state->phase == AT_COMMAND && state->damaged) {
    state->damaged = false;
    lexer->result_symbol = UNPLACED;
    return true;
  }
  if (state->phase == AT_IN) {
    // A prefix that has no `in` gets an empty one.
    state->phase = AT_COMMAND;
    lexer->result_symbol = IN;
    return true;
  }
  s->skipping = true;
  s->wants_name = state->phase == AT_NAME;
  s->salvaging = state->phase == AT_COMMAND || state->phase == AT_PROSE ||
                 (state->phase == AT_NAME && state->form == FORM_SCOPE);
  next(s);
  s->wants_name = s->salvaging = false;
  lexer->result_symbol = read_token(s, valid);
  return true;
}

void *tree_sitter_lean_outline_external_scanner_create(void) {
  Scanner *s = ts_calloc(1, sizeof(Scanner));
  if (s) index_words(s);
  return s;
}

void tree_sitter_lean_outline_external_scanner_destroy(void *payload) { ts_free(payload); }

unsigned tree_sitter_lean_outline_external_scanner_serialize(void *payload, char *buffer) {
  const State *state = &((Scanner *)payload)->state;
  unsigned length = (unsigned)(offsetof(State, members) + state->open_members * sizeof(Member));
  memcpy(buffer, state, length);
  return length;
}

void tree_sitter_lean_outline_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  State *state = &((Scanner *)payload)->state;
  if (length) memcpy(state, buffer, length);
  else memset(state, 0, sizeof *state);
}
