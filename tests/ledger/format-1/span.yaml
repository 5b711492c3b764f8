version: 1
entries:
  # One object that takes two declarations.
  - paper: def:triangle
    lean: [Cubes.triangle, Cubes.sumTo]

  # Two objects that one declaration realizes.
  - paper: [lem:closed-form, cor:formula]
    lean: Cubes.two_mul_triangle
    note: Stated without division, which rounds down on Nat.

  # A label in prose.
  - paper: def:cubes
    lean: Cubes.sumOfCubes

  - paper: thm:cubes
    lean: Cubes.sumOfCubes_eq

  - paper: lem:neighbours
    lean: Cubes.triangle_add_triangle_succ

  # A paper half-span.
  - paper: thm:eureka
    note: Quoted, and not formalized.

  # A Lean half-span.
  - lean: Cubes.square_step
    note: Avoids the subtraction in the paper's proof.
