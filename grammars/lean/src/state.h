// What the scanner remembers between tokens, and how it moves through the text.
#ifndef LEAN_STATE_H
#define LEAN_STATE_H

#include <stddef.h>
#include <string.h>

#include "tokens.h"
#include "tree_sitter/parser.h"

#define MAX_MEMBER_DEPTH 6
// A search for the end of a string, comment or quotation may run to the end of the file and
// fail. After this many failures no search passes a command, which keeps the time linear.
#define MAX_FAILURES 24
#define WORD_SLOTS 1024
#define MAX_WORD 31

// The token that is due.
typedef enum {
  AT_COMMAND,
  AT_NAME,
  AT_SIGNATURE,
  AT_BODY,
  AT_REST_OF_BODY,
  AT_ARGUMENTS,
  AT_PROSE,
  AT_IN,
  AT_MEMBER,
  AT_MEMBER_HEAD,
  AT_MEMBER_END,
  AT_END,
} Phase;

typedef enum { FIELD, BRACKETED_FIELD, CONSTRUCTOR, WHERE_HELPER, LET_HELPER } MemberKind;

typedef struct {
  uint16_t column;  // where it starts
  uint16_t margin;  // the indentation of that line
  uint16_t depth;   // of the brackets around it
  uint16_t kind;
} Member;

typedef struct {
  uint16_t column;
  uint16_t margin;  // the indentation of this line
  uint16_t depth;   // of brackets
} Place;

// Serialized up to the last open member. Without members it fits tree-sitter's inline storage.
typedef struct {
  Place place;      // at the end of the last token
  uint16_t indent;  // of this command
  uint8_t phase, form, failures;
  uint8_t binders;      // each `let` or `have` of this signature that still awaits its `:=`
  uint8_t next_member;  // a MemberKind
  bool damaged;         // this command's brackets do not match
  bool plain_bars;      // no `|` in the rest of this signature starts an alternative
  bool flush;           // this command has a block that is not indented
  bool first_member;
  bool lemma_is_name;   // this file has used `lemma` as a name
  uint8_t open_members;
  Member members[MAX_MEMBER_DEPTH];
} State;

typedef enum {
  L_END,
  L_BROKEN,  // a string, comment or attribute list that does not end
  L_WORD,
  L_HASH_WORD,
  L_DOC,
  L_MODULE_DOC,
  L_HINT,
  L_ATTRIBUTES,
  L_OPEN,
  L_QUOTATION,  // opens a bracket too
  L_CLOSE,
  L_COLON,
  L_DOUBLE_COLON,
  L_SEMICOLON,
  L_ASSIGN,
  L_ARROW,  // =>
  L_LEFT_ARROW,
  L_BAR,
  L_PIPE,  // a longer symbol that starts with `|`
  L_INFIX,
  L_OTHER,
} LexemeKind;

typedef struct {
  LexemeKind kind;
  const Word *word;  // PLAIN_WORD unless it is one of WORDS
  uint16_t column, margin;
  bool leading;  // first on its line
  bool spaced;   // after white space
  bool marked;   // a name whose end is marked already, since a `.` was read past it
} Lexeme;

typedef struct {
  State state;
  TSLexer *lexer;
  Place place;
  Lexeme lexeme;
  bool skipping;    // the token has not started
  bool salvaging;   // an L_BROKEN lexeme is to end the token before the next command
  bool wants_name;  // `f.{u}` is to end the token before the `.`
  uint8_t slots[WORD_SLOTS];  // a hash table: one more than an index into WORDS
} Scanner;

static inline int32_t peek(const Scanner *s) { return s->lexer->lookahead; }

static inline bool at_end(const Scanner *s) { return !peek(s) && s->lexer->eof(s->lexer); }

static inline void move(Scanner *s, bool skip) {
  if (peek(s) == '\n') s->place.column = 0;
  else if (s->place.column < UINT16_MAX) s->place.column++;
  s->lexer->advance(s->lexer, skip);
}

static inline void advance(Scanner *s) { move(s, false); }

static inline bool accept(Scanner *s, int32_t c) {
  if (peek(s) != c) return false;
  advance(s);
  return true;
}

// Ends the token here, unless it is marked again later. The lexer cannot go back, so all that
// is read after the last mark is look-ahead.
static inline void mark(Scanner *s) {
  s->lexer->mark_end(s->lexer);
  s->state.place = s->place;
}

static inline Member *open_member(Scanner *s) {
  return s->state.open_members ? &s->state.members[s->state.open_members - 1] : NULL;
}

static inline unsigned slot_of(const char *text, unsigned length) {
  return (text[0] * 961u + text[length / 2] * 131u + text[length - 1] * 17u + length * 7u) % WORD_SLOTS;
}

static void index_words(Scanner *s) {
  for (unsigned i = 0; i < WORD_COUNT; i++) {
    unsigned slot = slot_of(WORDS[i].text, (unsigned)strlen(WORDS[i].text));
    while (s->slots[slot]) slot = (slot + 1) % WORD_SLOTS;
    s->slots[slot] = (uint8_t)(i + 1);
  }
}

// `text` has room for a terminator.
static inline const Word *find_word(const Scanner *s, char *text, unsigned length) {
  if (!length || length > MAX_WORD) return &PLAIN_WORD;
  text[length] = 0;
  for (unsigned slot = slot_of(text, length); s->slots[slot]; slot = (slot + 1) % WORD_SLOTS) {
    const Word *word = &WORDS[s->slots[slot] - 1];
    if (word->text[0] == text[0] && !strcmp(word->text, text)) return word;
  }
  return &PLAIN_WORD;
}

#endif
