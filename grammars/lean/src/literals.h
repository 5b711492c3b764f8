// Comments and strings. One that is half typed must not hide the rest of the file.
#ifndef LEAN_LITERALS_H
#define LEAN_LITERALS_H

#include "state.h"

// Passes a line end inside a comment or string, and notes whether the next line looks like a
// command: the literal ends there if it turns out to have no end of its own.
static void pass_line_end(Scanner *s, bool *passed_command) {
  if (s->salvaging && !*passed_command) mark(s);
  advance(s);
  if (*passed_command) return;
  while (peek(s) == ' ' && s->place.column < s->state.indent) advance(s);
  char text[MAX_WORD + 1];
  unsigned length = 0;
  while (length < MAX_WORD && ((peek(s) >= 'a' && peek(s) <= 'z') || peek(s) == '_')) {
    text[length++] = (char)peek(s);
    advance(s);
  }
  const Word *word = find_word(s, text, length);
  *passed_command = length ? word->starts || word->flags & IS_MODIFIER : peek(s) == '@' || peek(s) == '/';
}

static bool gives_up(const Scanner *s, bool passed_command) {
  return at_end(s) || (passed_command && s->state.failures >= MAX_FAILURES);
}

static bool fail(Scanner *s, bool passed_command) {
  if (s->salvaging && !passed_command) mark(s);
  if (s->state.failures < MAX_FAILURES) s->state.failures++;
  return false;
}

// After `/-`.
static bool read_block_comment(Scanner *s, bool skip) {
  bool passed_command = false;
  for (size_t depth = 1; !gives_up(s, passed_command);) {
    int32_t c = peek(s);
    if (c == '\n') {
      pass_line_end(s, &passed_command);
      continue;
    }
    advance(s);
    if (c == '/' && accept(s, '-')) depth++;
    else if (c == '-' && peek(s) == '/') {
      move(s, --depth == 0 && skip);
      if (!depth) return true;
    }
  }
  return fail(s, passed_command);
}

// After `--`. Tells whether the comment starts with `span:`.
static bool read_line_comment(Scanner *s) {
  while (peek(s) == ' ' || peek(s) == '\t') advance(s);
  const char *expected = "span:";
  while (*expected && accept(s, *expected)) expected++;
  while (peek(s) != '\n' && !at_end(s)) advance(s);
  return !*expected;
}

static bool may_follow_string(const Scanner *s) {
  int32_t c = peek(s);
  return c == 0 || c == 0x27e9 /* ⟩ */ || (c < 128 && strchr(" \n\r\t)]},;.", c));
}

// After the opening quote. A string that runs over a command is believed only if its last
// quote does not look like the start of another string.
static bool read_string(Scanner *s, bool interpolated) {
  bool passed_command = false, line_has_text = true, nested = false;
  int32_t previous = 0;
  size_t braces = 0;
  while (!gives_up(s, passed_command)) {
    int32_t c = peek(s);
    if (c == '\n') {
      pass_line_end(s, &passed_command);
      line_has_text = s->place.column > s->state.indent;
      previous = c;
      continue;
    }
    advance(s);
    if (c == '\\') {
      if (peek(s) != '\n' && !at_end(s)) advance(s);
    } else if (c == '"' && braces) {
      nested = !nested;
    } else if (c == '"') {
      bool opens = line_has_text && (previous == ' ' || previous == '(' || previous == '[');
      return !passed_command || (!opens && may_follow_string(s)) || fail(s, true);
    } else if (interpolated && !nested) {
      if (c == '{') braces++;
      else if (c == '}' && braces) braces--;
    }
    if (c != ' ') line_has_text = true;
    previous = c;
  }
  return fail(s, passed_command);
}

// After `r`, its `#`s and the opening quote.
static bool read_raw_string(Scanner *s, size_t hashes) {
  bool passed_command = false;
  while (!gives_up(s, passed_command)) {
    if (peek(s) == '\n') {
      pass_line_end(s, &passed_command);
    } else if (accept(s, '"')) {
      size_t found = 0;
      while (found < hashes && accept(s, '#')) found++;
      if (found == hashes) return true;
    } else {
      advance(s);
    }
  }
  return fail(s, passed_command);
}

#endif
