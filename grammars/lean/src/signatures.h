// Where a signature ends: at the `:=`, `where` or `|` that no part of the type claims.
#ifndef LEAN_SIGNATURES_H
#define LEAN_SIGNATURES_H

#include "runs.h"

typedef struct {
  Run run;
  bool has_match, has_do, has_colon;
  bool in_bars;  // the `|` that holds the mark may open an absolute value
  bool has_alternatives;
  uint16_t alternatives;  // the column of the first `|` of a `match` or `fun` in the type
} Signature;

static inline bool before_space(const Scanner *s) { return peek(s) == ' ' || peek(s) == '\n'; }

// Whether this `|` goes with a `match`, `fun` or `let` in the type.
static bool claims_bar(Scanner *s, Signature *signature) {
  WordId previous = signature->run.previous->id;
  uint16_t column = s->lexeme.column;
  if (signature->has_alternatives && column >= signature->alternatives) return true;
  if (s->state.binders && s->lexeme.spaced && before_space(s)) s->state.binders--;
  else if (previous != W_FUN && !(previous == W_WITH && signature->has_match)) return false;
  signature->has_alternatives = true;
  signature->alternatives = column;
  return true;
}

static bool starts_constructor(Scanner *s, const Signature *signature) {
  const Lexeme *x = &s->lexeme;
  const Member *member = open_member(s);
  if (!signature->has_colon || ((x->spaced || x->leading) && before_space(s))) return true;
  return x->leading && (member ? x->column <= member->column : !signature->run.expects);
}

static bool starts_computed_fields(Scanner *s, const Signature *signature) {
  const Member *member = open_member(s);
  return member && member->kind == CONSTRUCTOR && !signature->has_match && s->lexeme.leading &&
         s->lexeme.column <= member->column;
}

// Follows a lexeme outside brackets. Gives the phase that it starts, or AT_SIGNATURE.
static inline Phase follow(Scanner *s, Signature *signature) {
  State *state = &s->state;
  const Lexeme *x = &s->lexeme;
  Run *run = &signature->run;
  if (state->form == FORM_NOTATION) return x->kind == L_ARROW ? AT_BODY : AT_SIGNATURE;
  switch (x->kind) {
    case L_COLON:
      signature->has_colon = true;
      break;
    case L_ASSIGN:
      if (!state->binders) return AT_BODY;
      state->binders--;
      break;
    case L_LEFT_ARROW:
      if (state->binders && signature->has_do) state->binders--;
      break;
    case L_ARROW:
      if (!run->after_bar) break;
      run->after_bar = false;
      return AT_BODY;
    case L_BAR:
    case L_PIPE:
      if (run->after_bar) {
        run->after_bar = !signature->in_bars || x->spaced;
      } else if (x->kind == L_PIPE || claims_bar(s, signature)) {
        break;
      } else if (state->form == FORM_INDUCTIVE) {
        if (starts_constructor(s, signature)) return AT_MEMBER;
      } else if (x->spaced && !state->plain_bars && state->form == FORM_VALUE) {
        // An alternative, if a `=>` comes before anything else explains the bar.
        run->after_bar = true;
        signature->in_bars = !before_space(s);
      }
      break;
    default:
      if (x->word->id == W_WHERE) return AT_BODY;
      if (x->word->id == W_WITH && starts_computed_fields(s, signature)) return AT_MEMBER;
      if (x->word->id == W_MATCH) signature->has_match = true;
      if (x->word->id == W_DO) signature->has_do = true;
      if (x->word->flags & BINDS && state->binders < UINT8_MAX) state->binders++;
      if (x->word->flags & BINDS || x->word->id == W_FUN || x->word->id == W_MATCH) run->after_bar = false;
  }
  return AT_SIGNATURE;
}

// Gives PRIORITY instead if that is what it finds, and is allowed.
static Token read_signature(Scanner *s, bool allows_priority) {
  State *state = &s->state;
  Signature signature = {.run = start_run(false)};
  Run *run = &signature.run;
  run->needs_body = state->form == FORM_VALUE || state->form == FORM_NOTATION;
  unsigned base = base_depth(s);
  bool is_priority = false;
  Phase phase = AT_SIGNATURE;
  Verdict verdict;
  for (size_t taken = 0; (verdict = judge(s, run)) != STOP; next(s)) {
    if (verdict == DEFER) continue;
    if (s->place.depth == base && (phase = follow(s, &signature)) != AT_SIGNATURE) break;
    is_priority |= allows_priority && taken++ == 1 && s->place.depth && s->lexeme.word->id == W_PRIORITY;
    take(s, run);
    if (is_priority && !s->place.depth) {
      state->phase = AT_NAME;
      return PRIORITY;
    }
  }
  if (run->after_bar && !run->after_command && !state->plain_bars) {
    state->plain_bars = true;
    state->phase = AT_SIGNATURE;
    return SIGNATURE;
  }
  state->plain_bars = false;
  state->binders = 0;
  if (phase == AT_BODY) state->phase = AT_BODY;
  else if (phase == AT_MEMBER && !state->open_members) expect_members(s, CONSTRUCTOR);
  else finish(s, run);
  return SIGNATURE;
}

#endif
