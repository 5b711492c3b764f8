; Terms are opaque, so this colours the outline only.
[(keyword) (modifier) (in)] @keyword
(attributes) @attribute
[(doc_comment) (prose)] @comment.documentation
[(hint_comment) (exit)] @comment
(delimiter) @punctuation.delimiter

(declaration (name) @function)
(helper (name) @function)
(field (name) @property)
(constructor (name) @constructor)
[(namespace (name) @module) (section (name) @module) (end (name) @module)]
