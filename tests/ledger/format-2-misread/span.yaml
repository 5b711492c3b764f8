version: 1
entries:
  - paper: lem:total
    lean: total_nil
  - paper: lem:step
    lean: Positive.step
  - paper: lem:pred
    lean: pred_lt
