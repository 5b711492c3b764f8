// An outline of Lean 4: commands, modifiers, names, and the extents of signatures and bodies.
//
// Lean's syntax is user-extensible, so terms stay opaque. Every token comes from src/scanner.c,
// which gives `unplaced` for text that fits nowhere. Any text therefore parses, in linear time,
// without tree-sitter's error recovery.

const command = ($, ...parts) => seq(optional($._prefixes), ...parts);
const header = ($, keyword) =>
  command($, alias(keyword, $.keyword), optional($.arguments), optional($.in));
const scope = ($, keyword) => command($, alias(keyword, $.keyword), optional($.name));
const member = ($, start, ...head) =>
  seq(start, optional($._prefixes), ...head, optional($._parts), $._member_end);

module.exports = grammar({
  name: "lean_outline",

  extras: () => [],

  // In the order of `Token` in src/tokens.h.
  externals: ($) => [
    $.doc_comment,
    $.hint_comment,
    $.attributes,
    $.modifier,
    $._declaration_keyword,
    $._alias_keyword,
    $._deriving_keyword,
    $._namespace_keyword,
    $._section_keyword,
    $._end_keyword,
    $._import_keyword,
    $._open_keyword,
    $._export_keyword,
    $._variable_keyword,
    $._attribute_keyword,
    $._notation_keyword,
    $._prose_keyword,
    $._other_keyword,
    $.exit,
    $.priority,
    $.name,
    $.signature,
    $.body,
    $.deriving,
    $.arguments,
    $.in,
    $.prose,
    $._field_start,
    $._constructor_start,
    $._helper_start,
    $._member_end,
    $.delimiter,
    $.unplaced,
    $._end_of_file,
  ],

  inline: ($) => [$._command, $._part],

  rules: {
    source_file: ($) => seq(repeat($._command), $._end_of_file),

    _command: ($) =>
      choice(
        $.declaration,
        $.alias,
        $.deriving_instance,
        $.namespace,
        $.section,
        $.end,
        $.import,
        $.open,
        $.export,
        $.variable,
        $.attribute,
        $.notation,
        $.blueprint_comment,
        $.other_command,
        $.error,
        $.exit,
      ),

    _prefixes: ($) => repeat1(choice($.doc_comment, $.hint_comment, $.attributes, $.modifier)),

    declaration: ($) =>
      command(
        $,
        alias($._declaration_keyword, $.keyword),
        optional($.priority),
        optional($.name),
        $._parts,
        optional($.deriving),
      ),

    // A signature comes in two pieces if a `|` in it turns out to start no alternative, and a
    // body in several around its members.
    _parts: ($) => seq($.signature, optional(seq($._part, repeat($._part)))),
    _part: ($) => choice($.signature, $.body, $.field, $.constructor, $.helper),

    // The delimiter is the bracket of `(a b : T)`, or the `::` after the constructor's name.
    field: ($) => member($, $._field_start, repeat(choice($.name, $.delimiter))),
    constructor: ($) =>
      member($, $._constructor_start, optional(seq($.delimiter, optional($._prefixes))), optional($.name)),
    // A definition after `where` or `let rec`.
    helper: ($) => member($, $._helper_start, optional($.name)),

    namespace: ($) => scope($, $._namespace_keyword),
    // `mutual` too, since an `end` closes it.
    section: ($) => scope($, $._section_keyword),
    end: ($) => scope($, $._end_keyword),

    alias: ($) => header($, $._alias_keyword),
    deriving_instance: ($) => header($, $._deriving_keyword),
    import: ($) => header($, $._import_keyword),
    open: ($) => header($, $._open_keyword),
    export: ($) => header($, $._export_keyword),
    // `include` and `omit` too.
    variable: ($) => header($, $._variable_keyword),
    attribute: ($) => header($, $._attribute_keyword),
    other_command: ($) => header($, $._other_keyword),

    notation: ($) =>
      command($, alias($._notation_keyword, $.keyword), $._parts),
    blueprint_comment: ($) => command($, alias($._prose_keyword, $.keyword), optional($.prose)),

    error: ($) => command($, $.unplaced),
  },
});
