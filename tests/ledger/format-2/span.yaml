version: 1
entries:
  - paper: lem:zero
    lean: Twice.double_zero
  - paper: lem:one
    lean: Twice.double_le
