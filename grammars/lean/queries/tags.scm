(declaration (name) @name) @definition.function
(helper (name) @name) @definition.function
(field (name) @name) @definition.field
(constructor (name) @name) @definition.constant
(namespace (name) @name) @definition.module
