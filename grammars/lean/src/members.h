// Fields, constructors, and the definitions after `where` and `let rec`.
#ifndef LEAN_MEMBERS_H
#define LEAN_MEMBERS_H

#include "signatures.h"

// The token of a lexeme that may stand before a keyword or a member's name, or else UNPLACED.
static Token prefix_token(const Lexeme *x, unsigned modifiers) {
  switch (x->kind) {
    case L_DOC: return DOC_COMMENT;
    case L_HINT: return HINT_COMMENT;
    case L_ATTRIBUTES: return ATTRIBUTES;
    case L_WORD: return x->word->flags & modifiers ? MODIFIER : UNPLACED;
    default: return UNPLACED;
  }
}

static bool is_name(const Scanner *s) {
  const Lexeme *x = &s->lexeme;
  if (x->kind != L_WORD || x->word->flags & IS_CLAUSE) return false;
  if (x->word->flags & IS_MODIFIER && !(x->word->flags & UNRESERVED)) return false;
  if (x->word->starts > AT_MARGIN) return false;
  if (x->word->id == W_LEMMA && x->leading && s->state.form == FORM_SCOPE) return false;
  bool may_start_command = x->word->starts || x->word->flags & IS_MODIFIER;
  return !may_start_command || !x->leading || x->column > s->state.indent;
}

static void mark_name(Scanner *s) {
  if (s->lexeme.word->id == W_LEMMA) s->state.lemma_is_name = true;
  if (!s->lexeme.marked) mark(s);
}

// Looks past any doc comment and modifiers. Gives an empty token either way.
static Token read_member_start(Scanner *s) {
  State *state = &s->state;
  const Lexeme *x = &s->lexeme;
  Member member = {x->column, x->margin, s->place.depth, state->next_member};
  for (; prefix_token(x, IS_VISIBILITY) != UNPLACED; next(s)) {
    if (x->leading) member.column = member.margin = x->column;
  }
  if (x->leading) member.column = member.margin = x->column;
  bool at_margin = member.column <= state->indent, found;
  bool is_lemma = x->word->id == W_LEMMA && !state->lemma_is_name && before_word(s);
  if (member.kind == CONSTRUCTOR) {
    found = x->kind == L_BAR;
  } else {
    found = (is_name(s) && !is_lemma) || (member.kind == FIELD && x->kind == L_OPEN);
    if (at_margin && !state->first_member && !state->flush && x->kind != L_OPEN) found = false;
    if (found && at_margin && x->kind == L_WORD) state->flush = true;
  }
  if (!found) {
    state->phase = AT_REST_OF_BODY;
    return BODY;
  }
  state->members[state->open_members++] = member;
  state->phase = AT_MEMBER_HEAD;
  return member.kind == FIELD ? FIELD_START : member.kind == CONSTRUCTOR ? CONSTRUCTOR_START : HELPER_START;
}

static Token read_member_head(Scanner *s, const bool *valid) {
  Member *member = open_member(s);
  const Lexeme *x = &s->lexeme;
  Token prefix = prefix_token(x, IS_VISIBILITY);
  if (prefix != UNPLACED && valid[prefix]) {
    mark(s);
    return prefix;
  }
  if (member->kind == FIELD && x->kind == L_OPEN) {
    member->kind = BRACKETED_FIELD;
    member->depth = s->place.depth = 1;
    mark(s);
    return DELIMITER;
  }
  if (member->kind == CONSTRUCTOR && x->kind == L_BAR && valid[DELIMITER]) {
    mark(s);
    return DELIMITER;
  }
  if (member->kind == FIELD && x->kind == L_DOUBLE_COLON) {
    mark(s);
    s->state.phase = AT_MEMBER_END;
    return DELIMITER;
  }
  // A constructor may have a keyword for a name.
  bool at_margin = x->leading && x->column <= s->state.indent;
  if (!is_name(s) && !(member->kind == CONSTRUCTOR && x->kind == L_WORD && !at_margin)) {
    return read_signature(s, false);
  }
  mark(s);
  if (x->word->id == W_LEMMA) s->state.lemma_is_name = true;
  if (member->kind == FIELD) next(s);
  if (member->kind != BRACKETED_FIELD && x->kind != L_DOUBLE_COLON) s->state.phase = AT_SIGNATURE;
  return NAME;
}

static Token read_member_end(Scanner *s) {
  State *state = &s->state;
  MemberKind kind = state->members[--state->open_members].kind;
  if (kind == BRACKETED_FIELD) {
    s->place.depth = state->place.depth = 0;
    if (s->lexeme.kind == L_CLOSE) mark(s);
    else state->damaged = true;
  }
  state->phase = kind == LET_HELPER ? AT_REST_OF_BODY : AT_MEMBER;
  state->next_member = (uint8_t)(kind == BRACKETED_FIELD ? FIELD : kind);
  state->first_member = false;
  return MEMBER_END;
}

#endif
